#: error type-mismatch `edge`
# The module's first value leaves `edge` out, and that holds for all of them.
import Style

Border := Style.Style

plain = @Border({ width: 1 })

dotted = (plain, @Border({ width: 1, edge: "dots" }))
