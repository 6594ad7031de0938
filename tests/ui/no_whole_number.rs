use inline_lp::lp;

fn main() {
    let _ = lp! {
        var 0.2 <= x <= 0.8: integer;
        var y == 1.5: integer;
        var z: binary >= 2;
    };
}
