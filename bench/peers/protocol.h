// The protocol of bench/peer.ts, for peers in C++.
#pragma once
#include <chrono>
#include <fstream>
#include <functional>
#include <iostream>
#include <string>
#include <vector>

struct Inputs {
  int rows, cols;
  std::vector<int> indptr, indices;
  std::vector<double> data, x, w;
};

// What a row leaves to be checked.
struct Outputs {
  std::vector<double> check;
  double fill = 0;
};

// Gives what is timed, or nothing if the peer has no such row.
using Prepare = std::function<std::function<void()>(const std::string &row, Inputs &, Outputs &)>;

template <typename T> static std::vector<T> readArray(const std::string &folder, const char *name, size_t count) {
  std::vector<T> values(count);
  std::ifstream(folder + "/" + name + ".bin", std::ios::binary)
      .read(reinterpret_cast<char *>(values.data()), count * sizeof(T));
  return values;
}

static Inputs readInputs(const std::string &folder) {
  Inputs in;
  std::ifstream(folder + "/shape.txt") >> in.rows >> in.cols;
  in.indptr = readArray<int>(folder, "indptr", in.rows + 1);
  in.indices = readArray<int>(folder, "indices", in.indptr.back());
  in.data = readArray<double>(folder, "data", in.indptr.back());
  in.x = readArray<double>(folder, "x", in.cols);
  in.w = readArray<double>(folder, "w", in.rows);
  return in;
}

static void serve(const Prepare &prepare) {
  Inputs in;
  Outputs out;
  std::function<void()> run;
  std::string command, argument, folder;
  while (std::cin >> command && std::getline(std::cin >> std::ws, argument)) {
    if (command == "load") {
      in = readInputs(folder = argument);
      std::cout << "ok" << std::endl;
    } else if (command == "prepare") {
      if ((run = prepare(argument, in, out = Outputs()))) {
        run();
        std::ofstream(folder + "/check.bin", std::ios::binary)
            .write(reinterpret_cast<char *>(out.check.data()), out.check.size() * sizeof(double));
      }
      std::cout << (run ? "ok" : "skip") << std::endl;
    } else if (command == "fill") {
      std::cout << out.fill << std::endl;
    } else {
      const auto start = std::chrono::steady_clock::now();
      for (int left = std::stoi(argument); left > 0; left--) run();
      std::cout << std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count() << std::endl;
    }
  }
}
