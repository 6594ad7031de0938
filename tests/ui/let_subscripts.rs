use inline_lp::lp;

fn main() {
    let _ = lp! {
        var x;
        let a[i in 0..2] = i * x;
        let b = x;
        a <= b[0];
        a[2] <= a[0] * a[1];
    };
}
