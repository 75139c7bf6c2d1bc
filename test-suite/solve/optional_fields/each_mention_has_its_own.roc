#: prints ("#-", "-#")
import Style

Frame : { edge ? Str }

pair : Frame, Frame -> Str
pair = |{ edge: left ?? "-" }, { edge: right ?? "-" }| Str.concat(left, right)

imported : Style.Style, Style.Style -> Str
imported = |{ edge: left ?? "-" }, { edge: right ?? "-" }| Str.concat(left, right)

main = (pair({ edge: "#" }, {}), imported({ width: 1 }, { edge: "#", width: 2 }))
