use inline_lp::lp;

fn main() {
    let _ = lp! {
        var x[i in 0..3];
        maximize profit: x[0];
        subject to cap: x[0] <= 1;
        for i in 0..3 { x[i] <= 1; };
        let twice: f64 = 2 * x[0];
        all: (0..3).map(|i| x[i]).sum() <= twice;
        pick: match 1 { 1 => x[0], _ => x[1] } <= 1;
        empty: if true { x[0] } else {} <= 1;
    };
}
