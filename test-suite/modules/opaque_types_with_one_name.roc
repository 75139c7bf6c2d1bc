#: error type-mismatch different types with one name
import Shapes.Size

Size := U8 implements [Eq]

same = @Size(1) == Shapes.Size.of(1)
