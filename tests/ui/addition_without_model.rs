use inline_lp::lp;

fn main() {
    let _ = lp! {
        var x;
        objective += x;
        later -= x;
        later: 0 <= 1;
        row[i in 0..2]: 0 <= i;
        row += x;
    };
}
