use inline_lp::lp;

fn main() {
    let most = Some(1.0);
    let _ = lp! {
        var x <= 2 * most;
    };
}
