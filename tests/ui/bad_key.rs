use inline_lp::lp;

fn main() {
    let names = vec!["tea".to_owned()];
    let _ = lp! {
        var x;
        var a[for n in &names];
        var b[n: for n in &names];
        c[x for n in &names]: x <= 1;
        var d[n: u8 for n in &names];
        var e[0.5 for _ in &names];
    };
}
