use inline_lp::lp;

fn main() {
    let _ = lp! {
        var x[i in 0..2, j in 0..2]; var y;
        a: f64::exp(y) <= 1;
        b: y.sqrt() <= 1;
        c: sum(x[0, 1]) <= 1;
        d: x[0][1] <= 1;
    };
}
