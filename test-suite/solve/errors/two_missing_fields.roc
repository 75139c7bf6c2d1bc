#: error type-mismatch `depth` and `height`
volume : { width : U8, height : U8, depth : U8 } -> U8
volume = |box| box.width * box.height * box.depth

flat = volume({ width: 2 })
