# Compiles files into the library as the table of src/questions/result/resource.h.
#   cmake -DROOT=<source folder> -DFILES=<a|b|...> -DOUTPUT=<file.c> -P embed.cmake
string(REPLACE "|" ";" files "${FILES}")
set(arrays "")
set(entries "")
foreach(name IN LISTS files)
  file(READ ${ROOT}/${name} hex HEX)
  string(REGEX REPLACE "(..)" "0x\\1," bytes "${hex}")
  string(MAKE_C_IDENTIFIER ${name} symbol)
  string(APPEND arrays "static const unsigned char ${symbol}[] = {${bytes}0};\n")
  string(APPEND entries "    {\"${name}\", (const char *)${symbol}},\n")
endforeach()
file(WRITE ${OUTPUT} "#include \"questions/result/resource.h\"\n${arrays}"
                     "const resource resources[] = {\n${entries}    {0, 0}};\n")
