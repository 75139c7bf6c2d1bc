module [Style]

Style : { edge ? Str, width : U8 }
