module [Size, of]

Size := U8 implements [Eq]

of = @Size
