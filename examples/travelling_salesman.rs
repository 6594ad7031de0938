//! Finds the shortest round trip through some cities.
//!
//! Giving every city two roads is not enough, because the roads may form several small loops. There
//! are too many possible loops to forbid them all in advance, so the program solves, forbids the
//! loops that it sees, and solves again (Dantzig, Fulkerson and Johnson, 1954).

use inline_lp::{SolveError, lp};

#[rustfmt::skip]
const CITIES: [(f64, f64); 14] = [
    (2.0, 3.0), (5.0, 9.0), (9.0, 4.0), (12.0, 11.0), (41.0, 6.0), (47.0, 2.0), (50.0, 12.0),
    (26.0, 20.0), (44.0, 41.0), (49.0, 35.0), (38.0, 37.0), (6.0, 38.0), (13.0, 44.0), (10.0, 31.0),
];
const N: usize = CITIES.len();

fn distance(a: usize, b: usize) -> f64 {
    (CITIES[a].0 - CITIES[b].0).hypot(CITIES[a].1 - CITIES[b].1)
}

fn main() -> Result<(), SolveError> {
    let mut plan = lp! {
        var road[a in 0..N, b in 0..a]: binary;
        minimize sum(distance(a, b) * road[a, b] for (a, b) in road.keys());
        two_roads[city in 0..N]: 0 == 2;
        [(a, b) in road.keys(), end in [a, b]]: two_roads[end] += road[a, b];
    };

    let tour = loop {
        let best = plan.solve()?;
        let mut loops = loops(|a, b| {
            plan.road
                .get((a.max(b), a.min(b)))
                .is_some_and(|road| best[road] == 1.0)
        });
        println!("length {:.1}, loops: {}", best.objective(), loops.len());
        if loops.len() == 1 {
            break loops.remove(0);
        }
        // A loop through k cities has k roads among them, so allow one fewer.
        lp! {
            in &mut plan.model;
            [cities in &loops]: sum(plan.road[a, b] for a in cities, b in cities if b < a) <= cities.len() - 1;
        };
    };
    println!("Shortest tour: {tour:?}");

    let length: f64 = (0..N).map(|k| distance(tour[k], tour[(k + 1) % N])).sum();
    assert!((length - shortest_by_subsets()).abs() < 1e-6);
    Ok(())
}

/// The cities of each loop, in the order of travel.
fn loops(is_road: impl Fn(usize, usize) -> bool) -> Vec<Vec<usize>> {
    let mut visited = [false; N];
    let mut loops = Vec::new();
    while let Some(start) = visited.iter().position(|&visited| !visited) {
        let (mut cities, mut next) = (Vec::new(), Some(start));
        while let Some(city) = next {
            visited[city] = true;
            cities.push(city);
            next = (0..N).find(|&other| !visited[other] && is_road(city, other));
        }
        loops.push(cities);
    }
    loops
}

/// The length of the shortest tour by dynamic programming, as a check. Its table doubles with each
/// city, so it suits only a few.
fn shortest_by_subsets() -> f64 {
    // By the set of cities visited and the last of them: the shortest such path from city 0.
    let mut shortest = vec![[f64::INFINITY; N]; 1 << N];
    shortest[1][0] = 0.0;
    for set in 1..1 << N {
        for next in (0..N).filter(|next| set >> next & 1 == 0) {
            let paths = (0..N).map(|last| shortest[set][last] + distance(last, next));
            shortest[set | 1 << next][next] = paths.fold(f64::INFINITY, f64::min);
        }
    }
    let tours = (0..N).map(|last| shortest[(1 << N) - 1][last] + distance(last, 0));
    tours.fold(f64::INFINITY, f64::min)
}
