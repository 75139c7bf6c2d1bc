module [Decoder, strict]

Decoder : [Strict, Lenient]

strict : Decoder
strict = Strict
