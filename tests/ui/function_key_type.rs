use inline_lp::lp;

lp! {
    fn shop(names: &[String]) -> Shop;
    var buy[name in names] >= 0;
}

fn main() {}
