#include <nlgf/nlgf.h>

#include <iostream>

int main() {
  const nlgf::Generated rules =
      nlgf::generate({.model = MODELS "/sm-nlg.lag", .format = "feynarts"});
  std::cout << rules.files[0].text;
}
