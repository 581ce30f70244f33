//! `<targets>`: the views that a transition applies to, and those that it leaves out.

use rendernode_transition::{Transition, TransitionTarget};

use super::part;
use crate::Attributes;
use crate::diagnostic::{nearest, quote};
use crate::load::Load;
use crate::value::Value;
use crate::view::{canonical_class, extends, known_classes};
use crate::xml::Element;

/// Of these, only the first that a `<target>` has counts.
const NAMES: [&str; 6] = [
    "android:targetId",
    "android:excludeId",
    "android:targetName",
    "android:excludeName",
    "android:excludeClass",
    "android:targetClass",
];

/// The views that one attribute picks out.
enum Views {
    Some(Vec<TransitionTarget>),
    All,
}

pub(super) fn apply(load: &Load<'_>, targets: &Element, mut transition: Transition) -> Transition {
    let (mut included, mut excluded) = (Vec::new(), Vec::new());
    for child in &targets.children {
        if &*child.name != "target" {
            load.unsupported::<()>(child);
            continue;
        }
        part(load, child, |attributes| {
            let mut names = NAMES.into_iter().filter(|name| attributes.has(name));
            let name = names.next()?;
            for other in names {
                attributes.ignore(&[other]);
                attributes.warn(format!("as on Android, `{other}` has no effect beside `{name}`"));
            }
            let list = if name.contains("exclude") { &mut excluded } else { &mut included };
            list.push(views(attributes, name).unwrap_or(Views::Some(Vec::new())));
            Some(())
        });
    }
    // A transition without targets applies to every view.
    let included = flatten(included).unwrap_or_default();
    transition = included.into_iter().fold(transition, Transition::with_target);
    match flatten(excluded) {
        Some(excluded) => excluded.into_iter().fold(transition, Transition::excluding),
        None => Transition::none(),
    }
}

/// `None` if they are all views.
fn flatten(views: Vec<Views>) -> Option<Vec<TransitionTarget>> {
    views.into_iter().try_fold(Vec::new(), |mut all, views| {
        let Views::Some(targets) = views else { return None };
        all.extend(targets);
        Some(all)
    })
}

fn views(attributes: &Attributes<'_>, name: &str) -> Option<Views> {
    let value = attributes.get(name)?;
    Some(match name {
        _ if name.ends_with("Class") => instances(&attributes.load, value.text()?),
        _ if name.ends_with("Id") => Views::Some(vec![by_id(&value)?]),
        _ => Views::Some(vec![TransitionTarget::name(value.string()?.trim())]),
    })
}

/// A mistyped id would match nothing without a word. A folder with no layouts serves nodes that are
/// built in code, whose ids it cannot know.
fn by_id(value: &Value<'_>) -> Option<TransitionTarget> {
    let (id, ids) = (value.id()?, value.load.resources.table.ids());
    if !ids.is_empty() && !ids.contains(&*id) && !id.starts_with("android:") {
        let cause = format!("no layout in the folder has the id {}", quote(&id));
        value.load.suggest(&value.at, cause, || nearest(&id, ids.iter().map(|id| &**id)));
    }
    Some(TransitionTarget::Id(id))
}

/// A node has one kind, so a class stands for its own and those of all that extend it.
fn instances(load: &Load<'_>, class: &str) -> Views {
    let class = canonical_class(class);
    if class == "View" {
        return Views::All;
    }
    let built_in = known_classes().filter(|other| extends(other, class));
    let aliases = load.resources.view_aliases.iter();
    let aliases = aliases.filter(|(_, base)| extends(canonical_class(base), class));
    let kinds = built_in.chain(aliases.map(|(alias, _)| canonical_class(alias))).chain([class]);
    Views::Some(kinds.map(TransitionTarget::kind).collect())
}
