use inline_lp::lp;

fn main() {
    let (n, name, cost, grid) = (2_usize, "tea", vec![1.0], vec![vec![1.0]]);
    let _ = lp! {
        var x[i in 0..n] <= name;
        minimize name.to_uppercase() * x[0];
        a: x[1] <= cost.iter();
        b: cost["one"] * x[1] <= 1;
        c: x[0.5] <= 1;
        d: grid[0, 1] * x[0] <= 1;
        e[i in n]: x[0] <= 1;
    };
}
