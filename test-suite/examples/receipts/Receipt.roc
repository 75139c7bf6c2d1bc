## What one file holds, and the rules that it must keep.
module [Receipt, Item, parse, cost, category]

import json.Json exposing [Position]
import json.Option exposing [Option]
import Money exposing [Money]

Receipt : { shop : Str, items : List Item }

Item : { name : Str, price : Money, count : Option U16, category : Option Str }

parse : List U8 -> Result Receipt [Malformed Position, Unexpected Position, NoItems, Refund Str]
parse = |bytes|
    receipt : Receipt
    receipt = Json.decode(bytes, Json.compact)?
    when List.find_first(receipt.items, |item| Money.is_negative(item.price)) is
        Ok(item) -> Err(Refund(item.name))
        Err(NotFound) -> if List.is_empty(receipt.items) then Err(NoItems) else Ok(receipt)

cost : Item -> Money
cost = |item| Money.times(item.price, Option.get(item.count) ?? 1)

category : Item -> Str
category = |item| Option.get(item.category) ?? "other"
