// First-Fit for a batchcolor contest. Build: g++ -O2 -o bot bot.cpp      Its name there: plain:./bot
#include <iostream>
#include <set>
#include <utility>
#include <vector>

int main() {
    std::ios::sync_with_stdio(false);
    // objective: 0 counts the largest color, 1 the sum. k: the most batches, or 0 if that is hidden.
    long long objective, k, has_intervals, milliseconds;
    std::cin >> objective >> k >> has_intervals >> milliseconds;
    std::vector<int> color;  // of each vertex so far; 0 until it has one
    std::vector<std::vector<int>> neighbors;
    std::vector<std::pair<long long, long long>> intervals;  // first and last, both included

    for (int n, m; std::cin >> n >> m;) {
        const int first = color.size(), end = first + n;
        color.resize(end);
        neighbors.resize(end);
        for (int u, v; m-- && std::cin >> u >> v;) {
            neighbors[u].push_back(v);
            neighbors[v].push_back(u);
        }
        if (has_intervals) {
            intervals.resize(end);
            for (int v = first; v < end; ++v) std::cin >> intervals[v].first >> intervals[v].second;
        }

        // Your algorithm goes here. This one gives each vertex the smallest color that is free.
        for (int v = first; v < end; ++v) {
            std::set<int> taken;
            for (int u : neighbors[v]) taken.insert(color[u]);
            color[v] = 1;
            while (taken.count(color[v])) ++color[v];
        }

        for (int v = first; v < end; ++v) std::cout << color[v] << ' ';
        std::cout << std::endl;  // endl flushes; without that, the answer never arrives
    }
}
