target_sources(pairup_internal PRIVATE
  csv.cpp
  encoding.cpp
  message.cpp
  output_file.cpp
)
