use inline_lp::lp;

lp! {
    fn shop(most: f64) -> Shop;
    var x;
    x < most;
}

fn main() {
    let plan: Shop = shop(1.0);
    let _ = plan.solve();
    let _ = lp! { fn diet() -> Vec<u8>; var x; };
}
