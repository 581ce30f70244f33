//! A list of mail, plain or lazy. A row has a sender, a subject that is cut to one line and a
//! preview that is cut to two.

use fastrand::Rng;
use rendernode::Result;
use rendernode::prelude::Length::{MatchParent, WrapContent};
use rendernode::prelude::*;
use rendernode::text::Ellipsis;

const WORDS: &str = "the a of to and in for on with about from meeting notes budget review draft \
    invoice schedule travel update question thanks tomorrow Friday quarterly release photos dinner \
    plan please could you we have attached before after next week project design final changes";

/// The three strings of a mail: some 15, 35 and 50 to 110 letters.
pub fn strings(number: u64) -> [String; 3] {
    let (words, mut rng) = (Vec::from_iter(WORDS.split(' ')), Rng::with_seed(number));
    let mut sentence = |least: usize| {
        let mut text = String::from(words[rng.usize(..words.len())]);
        while text.len() < least {
            text.extend([" ", words[rng.usize(..words.len())]]);
        }
        text
    };
    [format!("Sender no. {number}"), sentence(32), sentence(48 + number as usize % 60)]
}

/// Makes a node show a mail, in three labels that it is given if it has none.
pub fn show(stage: &mut Stage, row: NodeId, strings: &[String; 3]) -> Result<()> {
    let mut labels: Vec<_> = stage.tree.children(row).collect();
    if labels.is_empty() {
        stage.set_container(row, LinearLayout::column())?;
        stage.set_background(row, Color::WHITE)?;
        stage.tree.set(row, prop::PADDING, Insets::uniform_xy(16.0, 8.0))?;
        for _ in strings {
            labels.push(stage.add(row, LayoutParams::new(MatchParent, WrapContent))?);
        }
    }
    for ((label, string), (size, lines)) in
        labels.into_iter().zip(strings).zip([(16.0, 1), (14.0, 1), (13.0, 2)])
    {
        let text = Text::new(&**string).with_size(size).with_max_lines(lines);
        stage.set_content(label, Label::new(text.with_ellipsis(Ellipsis::End)))?;
    }
    Ok(())
}

/// A vertical scroll layout that fills the stage.
pub fn scroller(stage: &mut Stage) -> Result<NodeId> {
    let list = stage.add(stage.root(), LayoutParams::fill())?;
    stage.set_container(list, ScrollLayout::vertical()).map(|()| list)
}

/// A scroller with a row for each mail.
pub fn plain(stage: &mut Stage, mails: &[[String; 3]]) -> Result<NodeId> {
    let list = scroller(stage)?;
    let column = stage.add(list, LayoutParams::new(MatchParent, WrapContent))?;
    stage.set_container(column, LinearLayout::column())?;
    for mail in mails {
        let row = stage.add(column, LayoutParams::new(MatchParent, WrapContent))?;
        show(stage, row, mail)?;
    }
    Ok(list)
}

/// Gives all labels in `list` another colour.
pub fn change_theme(stage: &mut Stage, list: NodeId) -> Result<()> {
    let tree = &mut stage.tree;
    let is_label = |&node: &NodeId| tree.content::<Label>(node, Slot::Main).is_some();
    let labels: Vec<_> = tree.descendants(list).filter(is_label).collect();
    let color = Color::from_rgb8(40, 40, 90);
    Ok(labels.into_iter().try_for_each(|label| tree.set(label, prop::TEXT_COLOR, color))?)
}
