#: crashes `Wire.strike!` is a hosted function, and no host supplies it
import Wire

main! = |_|
    Wire.strike!(1)
    Ok({})
