//! Staffs a week of early and late shifts, and shares the work out as evenly as the rules allow.

use inline_lp::{SolveError, lp};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Shift {
    Early,
    Late,
}
use Shift::{Early, Late};

struct Worker {
    name: &'static str,
    days_off: &'static [usize],
}

const DAYS: [&str; 7] = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];

#[rustfmt::skip]
const STAFF: [Worker; 5] = [
    Worker { name: "A", days_off: &[5, 6] },
    Worker { name: "B", days_off: &[0] },
    Worker { name: "C", days_off: &[2, 3] },
    Worker { name: "D", days_off: &[] },
    Worker { name: "E", days_off: &[4, 6] },
];

/// How many people a shift needs.
fn needed(day: usize, shift: Shift) -> usize {
    if shift == Early && day < 5 { 2 } else { 1 }
}

fn main() -> Result<(), SolveError> {
    let (days, shifts) = (0..DAYS.len(), [Early, Late]);
    // There is no variable for a day off, and `get` counts one that is missing as zero.
    let plan = lp! {
        var works[w.name, d, s for w in &STAFF, d in days if !w.days_off.contains(&d), s in shifts]: binary;
        let load[w.name for w in &STAFF] = sum(works.get(w.name, d, s) for d in days, s in shifts);
        minimize max(load[w.name] for w in &STAFF);
        cover[d in days, s in shifts]: sum(works.get(w.name, d, s) for w in &STAFF) == needed(d, s);
        one_a_day[w.name, d for w in &STAFF, d in days]: sum(works.get(w.name, d, s) for s in shifts) <= 1;
        rest[w.name, d for w in &STAFF, d in days]: works.get(w.name, d - 1, Late) + works.get(w.name, d, Early) <= 1;
    };
    let best = plan.solve()?;

    let works = best.values(&plan.works);
    let is_on = |worker: &Worker, day: usize, shift: Shift| {
        works.get((worker.name, day, shift)) == Some(1.0)
    };
    println!(
        "   {}",
        DAYS.map(|day| format!("{day:<6}")).concat().trim_end()
    );
    let mut busiest = 0;
    for worker in &STAFF {
        let week: Vec<Option<Shift>> = (days.clone())
            .map(|day| shifts.into_iter().find(|&shift| is_on(worker, day, shift)))
            .collect();
        let cells = week.iter().map(|shift| match shift {
            Some(Early) => "early ",
            Some(Late) => "late  ",
            None => "-     ",
        });
        println!("{}  {}", worker.name, cells.collect::<String>().trim_end());

        assert!(
            !week
                .windows(2)
                .any(|pair| pair == [Some(Late), Some(Early)])
        );
        busiest = busiest.max(week.iter().flatten().count());
    }

    let mut total = 0;
    for (day, shift) in plan.cover.keys() {
        let present = STAFF.iter().filter(|worker| is_on(worker, day, shift));
        assert_eq!(present.count(), needed(day, shift));
        total += needed(day, shift);
    }
    assert_eq!(busiest, total.div_ceil(STAFF.len()));
    println!(
        "Nobody works more than {busiest} of the {total} shifts, and no roster can do better."
    );
    Ok(())
}
