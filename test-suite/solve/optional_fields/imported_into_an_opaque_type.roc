#: error type-mismatch lacks `edge`
import Style

Border := Style.Style

plain = @Border({ width: 1 })
