# Unions of small unions pack into bit fields: a Card is
# four bits, in one byte.

Suit : [Clubs, Diamonds, Hearts, Spades]
Card : [Court Suit [King, Queen], Joker [Black, Red]]

colour : Card -> [Black, Red]
colour = |card|
    when card is
        Joker(shade) -> shade
        Court(Clubs | Spades, _) -> Black
        Court(red, _) -> shade_of(red)

shade_of : [Diamonds, Hearts] -> [Black, Red]
shade_of = |_| Red

main = List.map([Court(Hearts, Queen), Joker(Black)], colour)
