//! Cycles, floods and numbers that are none: each ends in an error that names the cause.

use rendernode_resources::{Resources, Severity};

use crate::support::{Screen, assert_reports, folder, refusal, with_values};

#[track_caller]
fn assert_refused(resources: &Resources, cause: &str) {
    let found = refusal(resources);
    assert!(found.cause().contains(cause), "{found}");
}

fn raw(xml: &str) -> Resources {
    Resources::from_memory([("layout/main.xml", xml)])
}

fn nest(tag: &str, depth: usize, inner: &str) -> String {
    let name = tag.split(' ').next().unwrap();
    [format!("<{tag}>").repeat(depth), inner.into(), format!("</{name}>").repeat(depth)].concat()
}

/// `kind/n0.xml` and so on, each made by `link` from a reference to the next, and then `last`.
fn chain(
    kind: &str,
    length: usize,
    link: impl Fn(&str) -> String,
    last: &str,
) -> Vec<(String, String)> {
    let contents = |n| if n == length { last.into() } else { link(&format!("@{kind}/n{}", n + 1)) };
    (0..=length).map(|n| (format!("{kind}/n{n}.xml"), contents(n))).collect()
}

fn with_main(mut files: Vec<(String, String)>, main: &str) -> Resources {
    files.push(("layout/main.xml".into(), main.into()));
    folder(&files)
}

const INCLUDES: &str = "<FrameLayout FILL><include layout='@layout/n0'/></FrameLayout>";
const SHOWS: &str = "<View FILL android:background='@drawable/n0'/>";

#[test]
fn cycles_are_refused_with_their_members() {
    let includes =
        chain("layout", 1, |next| format!("<merge><include layout='{next}'/></merge>"), INCLUDES);
    assert_refused(&with_main(includes, INCLUDES), "cycle: n0.xml > n1.xml > n0.xml");
    let inset = |next: &str| format!("<inset android:drawable='{next}'/>");
    let drawables = chain("drawable", 1, inset, &inset("@drawable/n0"));
    assert_refused(&with_main(drawables, SHOWS), "cycle: n0.xml > n1.xml > n0.xml");

    let values = "<dimen name='a'>@dimen/b</dimen><dimen name='b'>@dimen/a</dimen>
        <style name='A' parent='A.B'/><style name='A.B'/>
        <style name='T'><item name='x'>?y</item><item name='y'>?x</item></style>";
    for (attributes, cause) in [
        ("android:padding='@dimen/a'", "cycle: @dimen/a > @dimen/b > @dimen/a"),
        ("style='@style/A'", "cycle: A > A.B > A"),
        ("android:theme='@style/T' android:alpha='?x'", "cycle: ?x > ?y > ?x"),
    ] {
        assert_refused(&with_values(&format!("<View FILL {attributes}/>"), values), cause);
    }
}

#[test]
fn check_finds_cycles_that_nothing_uses() {
    let values = "<dimen name='a'>@dimen/b</dimen>\n<dimen name='b'>@dimen/a</dimen>
        <style name='A' parent='A'/>";
    let found = with_values("<View FILL/>", values).check();
    assert!(found.iter().all(|it| it.severity() == Severity::Error));
    assert_reports(found, &[1, 2, 3].map(|line| ("values.xml", line, "cycle")));
}

#[test]
fn check_reports_a_runaway_once_and_not_for_each_of_its_files() {
    let layers =
        |next: &str| nest("layer-list", 1, &format!("<item android:drawable='{next}'/>").repeat(2));
    let found = folder(&chain("drawable", 30, layers, "<shape/>")).check();
    assert!(found.len() == 1 && found[0].cause().contains("limit"), "{found:?}");
}

#[test]
fn numbers_must_be_finite() {
    for attribute in [
        "android:alpha='NaN'",
        "android:rotation='-Infinity'",
        "android:scaleX='1e39'",
        "android:translationX='1e999dp'",
        "android:padding='infdp'",
    ] {
        let resources = with_values(&format!("<View FILL\n{attribute}/>"), "");
        assert_reports([refusal(&resources)], &[("main.xml", 2, "must be finite")]);
    }
    assert_refused(&with_values("<View FILL android:padding='1e30dp'/>", ""), "limit");
}

#[test]
fn entities_that_multiply_or_reach_out_are_refused() {
    let doctype =
        |entities: &str, uses: &str| raw(&format!("<!DOCTYPE a [{entities}]><a b='{uses}'/>"));
    assert_refused(&doctype("<!ENTITY a 'ha'><!ENTITY b '&a;&a;'>", "&b;"), "entity expansion");
    let long = format!("<!ENTITY a '{}'>", "x".repeat(50_000));
    assert_refused(&doctype(&long, &"&a;".repeat(50_000)), "entity expansion");
    assert_refused(&doctype("<!ENTITY a SYSTEM 'notes.txt'>", "&a;"), "external entity");
}

#[test]
fn floods_in_one_file_are_refused() {
    assert_refused(&raw(&" ".repeat((8 << 20) + 1)), "limit of 8 MiB");
    assert_refused(&raw(&nest("a", 50_000, "")), "nest deeper");
    let attributes: String = (0..600).map(|n| format!(" a{n}=''")).collect();
    assert_refused(&raw(&format!("<a{attributes}/>")), "512 attributes");
    let prefixes: String = (0..100).map(|n| format!("<b xmlns:p{n}='u'/>")).collect();
    assert_refused(&raw(&format!("<a>{prefixes}</a>")), "namespace prefixes");
}

#[test]
fn the_deepest_nesting_allowed_fits_the_stack() {
    let deep = with_values(&nest("FrameLayout FILL", 199, "<View FILL/>"), "");
    assert_eq!(Screen::of(&deep).tree.node_count(), 201);

    let frames = |next: &str| nest("FrameLayout FILL", 100, &format!("<include layout='{next}'/>"));
    assert_refused(&with_main(chain("layout", 9, frames, "<View/>"), INCLUDES), "nest deeper");
    let insets = |next: &str| nest("inset", 100, &format!("<inset android:drawable='{next}'/>"));
    assert_refused(&with_main(chain("drawable", 9, insets, "<shape/>"), SHOWS), "nest deeper");
    let merge = |next: &str| format!("<merge><include layout='{next}'/></merge>");
    assert_refused(&with_main(chain("layout", 99, merge, "<View/>"), INCLUDES), "nest deeper");
}

#[test]
fn files_that_multiply_one_another_are_refused() {
    let includes = |next: &str| nest("merge", 1, &format!("<include layout='{next}'/>").repeat(10));
    assert_refused(&with_main(chain("layout", 30, includes, "<View/>"), INCLUDES), "50000 views");
    assert_refused(&with_main(chain("layout", 30, includes, "<merge/>"), INCLUDES), "limit");
    let layers = |next: &str| {
        nest("layer-list", 1, &format!("<item android:drawable='{next}'/>").repeat(10))
    };
    assert_refused(&with_main(chain("drawable", 30, layers, "<shape/>"), SHOWS), "limit");

    let labels = nest("merge", 1, &"<TextView android:text='@string/long'/>".repeat(1000));
    let long = format!("<string name='long'>{}</string>", "x".repeat(1 << 20));
    assert_refused(&with_values(&labels, &long), "limit");
}
