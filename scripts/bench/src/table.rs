//! The rows of the table.

pub enum Target {
    AtLeast(f64),
    AtMost(f64),
    None,
}
use Target::{AtLeast, AtMost};

pub fn row(work: &str, [ours, other]: [f64; 2], unit: &str, against: &str, target: Target) {
    let (ratio, wording) =
        if ours < other && !matches!(target, AtMost(_)) || matches!(target, AtLeast(_)) {
            (other / ours, "x faster")
        } else {
            (ours / other, "x as much")
        };
    let (goal, holds) = match target {
        AtLeast(least) => (format!("at least {least}x"), Some(ratio >= least)),
        AtMost(most) => (format!("at most {most}x"), Some(ratio <= most)),
        Target::None => (String::new(), None),
    };
    let verdict = holds.map_or("", |holds| if holds { "holds" } else { "MISSED" });
    println!(
        "| {work} | {ours:.1} {unit} | {against}: {other:.1} {unit} | {ratio:.2}{wording} | {goal} | {verdict} |"
    );
}
