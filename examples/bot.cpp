// First-Fit on standard input and output, with the standard library alone.
// Build: g++ -O2 bot.cpp      Run: batchcolor play forest cmd:./a.out
#include <cctype>
#include <iostream>
#include <set>
#include <string>
#include <vector>

using Lists = std::vector<std::vector<int>>;

// The innermost lists of whole numbers under a key of the batch: [1,2] gives one, [[1],[]] two.
// That is all the JSON that this bot needs. To read the rules or intervals, use a JSON library.
Lists lists_at(const std::string& request, const std::string& key) {
    size_t at = request.find('[', request.find('"' + key + '"', request.find("\"batch\"")));
    Lists lists;
    int depth = 0;
    do {
        if (std::isdigit(request[at])) {
            int number = 0;
            while (std::isdigit(request[at])) number = 10 * number + (request[at++] - '0');
            if (lists.empty()) lists.emplace_back();
            lists.back().push_back(number);
        }
        if (request[at] == '[' && ++depth == 2) lists.emplace_back();
        if (request[at++] == ']') --depth;
    } while (depth > 0);
    return lists;
}

int main() {
    std::ios::sync_with_stdio(false);
    std::vector<int> color;  // of each vertex so far; vertices are numbered from 0 as they arrive
    for (std::string request; std::getline(std::cin, request);) {
        const Lists forbidden = lists_at(request, "forbidden");  // one list for each new vertex
        const size_t first = color.size();
        Lists earlier(forbidden.size());
        for (const auto& edge : lists_at(request, "edges"))  // always u < v, and v is new
            earlier[edge[1] - first].push_back(edge[0]);

        std::cout << "{\"colors\": [";
        for (size_t i = 0; i < forbidden.size(); ++i) {
            std::set<int> taken(forbidden[i].begin(), forbidden[i].end());
            for (int neighbor : earlier[i]) taken.insert(color[neighbor]);
            int lowest = 1;
            while (taken.count(lowest)) ++lowest;
            color.push_back(lowest);
            std::cout << (i ? ", " : "") << lowest;
        }
        std::cout << "]}" << std::endl;  // endl flushes; without that, the answer never arrives
    }
}
