module [best_seller]

import Stock

best_seller = Stock.item("nails")
