use inline_lp::lp;

fn main() {
    let _ = lp! {
        var x: int;
        var y[i in 0..3]: f64 >= 0;
        var u:;
        maximize x + y[0];
    };
}
