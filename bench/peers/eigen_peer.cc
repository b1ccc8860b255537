// Eigen's side of the benchmark. bench/peer.ts describes the protocol.
#include <Eigen/Sparse>
#include <chrono>
#include <fstream>
#include <iostream>
#include <string>

template <typename T> static void readArray(const std::string &path, T *values, size_t count) {
  std::ifstream(path, std::ios::binary).read(reinterpret_cast<char *>(values), count * sizeof(T));
}

int main() {
  Eigen::SparseMatrix<double, Eigen::RowMajor> A;
  Eigen::VectorXd x, y;
  std::string command, argument, folder;
  while (std::cin >> command && std::getline(std::cin >> std::ws, argument)) {
    if (command == "load") {
      folder = argument;
      Eigen::Index rows, cols;
      std::ifstream(folder + "/shape.txt") >> rows >> cols;
      A.resize(rows, cols);
      readArray(folder + "/indptr.bin", A.outerIndexPtr(), rows + 1);
      A.resizeNonZeros(A.outerIndexPtr()[rows]);
      readArray(folder + "/indices.bin", A.innerIndexPtr(), A.nonZeros());
      readArray(folder + "/data.bin", A.valuePtr(), A.nonZeros());
      x.resize(cols);
      readArray(folder + "/x.bin", x.data(), cols);
      std::cout << "ok" << std::endl;
    } else if (command == "prepare" && argument != "matvec") {
      std::cout << "skip" << std::endl;
    } else if (command == "prepare") {
      y = A * x;
      std::ofstream(folder + "/check.bin", std::ios::binary)
          .write(reinterpret_cast<char *>(y.data()), y.size() * sizeof(double));
      std::cout << "ok" << std::endl;
    } else {
      const auto start = std::chrono::steady_clock::now();
      for (int left = std::stoi(argument); left > 0; left--) y.noalias() = A * x;
      std::cout << std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count() << std::endl;
    }
  }
}
