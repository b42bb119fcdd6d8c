// The C++ side of the protocol in Peer.cs.
#pragma once
#include <chrono>
#include <fstream>
#include <iostream>
#include <string>
#include <vector>

inline std::vector<double> load(const std::string &folder, const std::string &name) {
  std::ifstream file(folder + "/" + name, std::ios::binary | std::ios::ate);
  std::vector<double> values(file.tellg() / sizeof(double));
  file.seekg(0).read(reinterpret_cast<char *>(values.data()), values.size() * sizeof(double));
  return values;
}

template <class Action> double seconds(Action action) {
  auto began = std::chrono::steady_clock::now();
  action();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();
}

// solve(tolerance, answer) fills the answer and returns its own time.
template <class Solve> void serve(const std::string &folder, const std::string &version, Solve solve) {
  std::cout << version << std::endl;
  for (double tolerance; std::cin >> tolerance;) {
    std::vector<double> answer;
    double elapsed = solve(tolerance, answer);
    std::ofstream(folder + "/answer", std::ios::binary)
        .write(reinterpret_cast<const char *>(answer.data()), answer.size() * sizeof(double));
    std::cout << elapsed << std::endl;
  }
}
