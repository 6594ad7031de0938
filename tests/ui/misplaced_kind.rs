use inline_lp::lp;

fn main() {
    let _ = lp! {
        var z >= 0, integer;
        var w <= 1 binary;
        int v;
        var a, b: binary;
        var c >= 0, d >= 0: integer;
    };
}
