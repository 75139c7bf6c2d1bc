#: error unknown-name `Cmd.exec_cmd!` is not in basic-cli 0.19
#: error unknown-name `Random` is not in basic-cli 0.19
app [main!] {
    pf: platform "https://github.com/roc-lang/basic-cli/releases/download/0.19.0/Hj-J_zxz7V9YurCSTFcFdu6cQJie4guzsPMUi5kBYUk.tar.br",
}

import pf.Cmd
import pf.Random

main! = |_| Cmd.exec_cmd!(Cmd.new(Num.to_str(Random.random_seed_u32!({})?)))
