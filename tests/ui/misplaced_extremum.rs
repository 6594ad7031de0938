use inline_lp::lp;

fn main() {
    let _ = lp! {
        var x, y;
        maximize abs(x);
        a: max(x, y) >= 1;
        b: 1 - 2 * min(x, y) >= 0;
        c: abs(x) == y;
        d: abs(max(x, y)) <= 1;
    };
}
