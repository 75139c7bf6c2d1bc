#@ snapshot run

import Shop

main =
    Local := U8 implements [Inspect, Eq]
    dbg [Shop.best_seller]
    (Inspect.to_str({ a: Shop.best_seller, b: @Local(1) }), Shop.best_seller == Shop.best_seller, Shop.best_seller)
