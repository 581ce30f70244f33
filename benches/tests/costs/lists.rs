use std::time::Duration;

use rendernode::prelude::*;
use rendernode_benches::mail;
use rendernode_testing::CountingAllocator;

#[test]
fn a_plain_row_of_three_labels_takes_at_most_12_kb_and_a_resize_records_few() {
    const ROWS: usize = 300;
    let mails = Vec::from_iter((0..ROWS as u64).map(mail::strings));
    let show = |mails: &[_]| {
        let mut stage = Stage::new();
        let list = mail::plain(&mut stage, mails).unwrap();
        let mut harness = Harness::new(stage, 400, 720, |_, _| Ok(())).unwrap();
        mail::change_theme(&mut harness.stage, list).unwrap();
        let recorded = [300.0, 301.0, 420.0, 1000.0, 1001.0].map(|width| {
            harness.stage.resize((width, 720.0)).unwrap();
            harness.advance(Duration::ZERO).unwrap().lists_recorded
        });
        (harness, recorded)
    };
    // This loads the fonts.
    show(&mails[..10]);
    let ((_harness, recorded), bytes) = CountingAllocator::growth(|| show(&mails));
    assert!(bytes as usize / ROWS <= 12_000, "{} bytes", bytes as usize / ROWS);
    assert!(recorded[1] < ROWS / 4 && recorded[4] == 0, "{recorded:?}");
}
