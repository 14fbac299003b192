# Writes the manual page `output` from what `program` gives for --help.

function(ask result)
  execute_process(COMMAND ${program} ${ARGN} OUTPUT_VARIABLE text COMMAND_ERROR_IS_FATAL ANY)
  string(REPLACE "-" "\\-" text "${text}")
  set(${result} "${text}" PARENT_SCOPE)
endfunction()

ask(version --version)
ask(overview --help)
string(STRIP "${version}" version)
set(page ".TH MARCHWIND 1 \"\" \"${version}\"
.SH NAME
marchwind \\- terrain, isosurfaces, cloth, particles and creatures on OpenCL
.SH SYNOPSIS
.B marchwind
COMMAND [OPTIONS]
.SH COMMANDS
")

string(REGEX MATCHALL "\n  [a-z]+" commands "${overview}")
foreach(command ${commands})
  string(STRIP ${command} command)
  ask(help ${command} --help)
  string(REGEX REPLACE "^([^\n]*)\n\nUsage: ([^\n]*)\n" ".SS \"\\2\"\n\\1" help "${help}")
  string(REGEX REPLACE "\n  ([^ ]+( [^ ]+)?) +" "\n.TP\n.B \\1\n" help "${help}")
  string(APPEND page "${help}")
endforeach()

file(WRITE ${output} "${page}.SH EXIT STATUS
0 when it is done, 1 when it failed, and 2 for wrong usage.
.SH SEE ALSO
The manual in share/doc/marchwind, which lists the environment variables,
and the scenes in share/marchwind/examples.
")
