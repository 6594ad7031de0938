use inline_lp::lp;

fn main() {
    let _ = lp! {
        var x[0..2];
        a: abs(x[0], x[1]) <= 1;
        b: max(x[0]) <= 1;
        c: x[0].abs() <= 1;
        d: abs(x[0]) * x[1] <= 1;
    };
}
