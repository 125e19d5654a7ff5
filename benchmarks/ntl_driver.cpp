// NTL's side of the GF(2) benchmarks. Prints the seconds taken, then the answer.
//   ntl_driver chain R S   squares x R times modulo x^R + x^S + 1; the answer is 1 if that gives x
//   ntl_driver search R    runs IterIrredTest for every s <= R/2; the answer is the irreducible s
#include <NTL/GF2XFactoring.h>

#include <chrono>
#include <iostream>
#include <string>
#include <vector>

static NTL::GF2X trinomial(long r, long s) {
    NTL::GF2X f;
    for (long degree : {r, s, 0L}) NTL::SetCoeff(f, degree);
    return f;
}

int main(int count, char** arguments) {
    const std::string job = count > 1 ? arguments[1] : "";
    if (!(job == "chain" && count == 4) && !(job == "search" && count == 3)) {
        std::cerr << "usage: ntl_driver chain R S | search R\n";
        return 2;
    }
    const long r = std::stol(arguments[2]);
    std::vector<long> answer;
    const auto start = std::chrono::steady_clock::now();
    if (job == "chain") {
        const NTL::GF2XModulus modulus(trinomial(r, std::stol(arguments[3])));
        NTL::GF2X power;
        NTL::SetX(power);
        for (long step = 0; step < r; step++) NTL::SqrMod(power, power, modulus);
        answer.push_back(NTL::IsX(power));
    } else {
        for (long s = 1; s <= r / 2; s++)
            if (NTL::IterIrredTest(trinomial(r, s))) answer.push_back(s);
    }
    std::cout << std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    for (long value : answer) std::cout << ' ' << value;
    std::cout << '\n';
}
