use inline_lp::lp;

lp! {
    static FIT: Fit;
    var x;
    minimize abs(x - 3);
}

fn main() {}
