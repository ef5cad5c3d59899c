cmake_minimum_required(VERSION 3.18)
project(consumer CXX)

find_package(nlgf-rules 0.1 REQUIRED)
add_executable(consumer main.cpp)
target_link_libraries(consumer PRIVATE nlgf::nlgf)
target_compile_definitions(consumer PRIVATE MODELS="${nlgf-rules_MODELS_DIR}")

add_executable(width width.cpp)
target_link_libraries(width PRIVATE nlgf::nlgf)
target_compile_definitions(width PRIVATE MODELS="${nlgf-rules_MODELS_DIR}")
