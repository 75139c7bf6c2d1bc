## JSON as a format for `Encode` and `Decode`.
package [Json, Option] {}
