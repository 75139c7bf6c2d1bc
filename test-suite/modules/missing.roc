# Each import gets one message, and its uses get none.
#: error import Shapes.Area
#: error import pf.Stdout
#: error import absent.txt
#: error import `Nowhere`
#: error import `modules/Shapes`
#@ snapshot diagnostics
import Shapes.Aera
import Nowhere
import Stdout
import "absent.txt" as absent : Str
import "Shapes" as folder : List U8

main = (Shapes.Aera.area(Point), Nowhere.thing, Stdout.line!, absent, folder)
