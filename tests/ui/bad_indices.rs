use inline_lp::lp;

fn main() {
    let _ = lp! {
        var x[3]; var y[i in 0..]; var z;
        c: z <= 1 for i in 0..3;
        d: sum(z for i) <= 1;
    };
}
