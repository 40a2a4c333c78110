# Writes the files below ROOT/FOLDER to OUTPUT as a C++ table.
file(GLOB_RECURSE names RELATIVE ${ROOT}/${FOLDER} ${ROOT}/${FOLDER}/*)
set(rows "")
foreach(name IN LISTS names)
  file(READ ${ROOT}/${FOLDER}/${name} text)
  string(APPEND rows "{\"${name}\", R\"shipped(${text})shipped\"},\n")
endforeach()
file(WRITE ${OUTPUT} "#include \"support/ShippedFile.h\"
std::span<const tmlower::ShippedFile> tmlower::shipped_${FOLDER}() {
static const ShippedFile Files[] = {\n${rows}};
return Files;
}\n")
