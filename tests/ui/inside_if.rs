use inline_lp::lp;

fn main() {
    let _ = lp! {
        var x;
        if true { var y; let z = x; cap: x <= 1; }
        if x > 0 { x <= 2; }
        if false { cap: x <= 3; }
    };
}
