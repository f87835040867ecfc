// An entry for the ready contests, to show that there is room above their best baselines.
// Its work is fixed, so it plays alike on any machine. Build: g++ -O2 contest_entry.cpp
#include <algorithm>
#include <cmath>
#include <iostream>
#include <numeric>
#include <random>
#include <vector>

std::vector<int> color;
std::vector<std::vector<int>> neighbors;
std::vector<std::pair<long long, long long>> spans;

// From left to right, each interval takes the free room that it fills most snugly.
void fit_intervals(int first, int end) {
    std::vector<int> order(end - first);
    std::iota(order.begin(), order.end(), first);
    std::sort(order.begin(), order.end(), [](int a, int b) {
        return std::pair(spans[a].first, -spans[a].second) < std::pair(spans[b].first, -spans[b].second);
    });
    for (int v : order) {
        const int rooms = *std::max_element(color.begin(), color.end());
        std::vector<long long> before(rooms + 1, 1000), after(rooms + 1, 1000);
        for (int u = 0; u < end; ++u) {
            long long left = spans[v].first - spans[u].second, right = spans[u].first - spans[v].second;
            if (left > 0) before[color[u]] = std::min(before[color[u]], left);
            if (right > 0) after[color[u]] = std::min(after[color[u]], right);
        }
        std::vector<bool> taken(rooms + 1);
        for (int u : neighbors[v]) taken[color[u]] = true;
        auto waste = [&](int c) { return std::log(before[c]) + std::log(after[c]); };
        int best = 0;
        for (int c = 1; c <= rooms; ++c)
            if (!taken[c] && (!best || waste(c) < waste(best))) best = c;
        color[v] = best ? best : rooms + 1;
    }
}

// Simulated annealing for few and long gaps, which later intervals can use. A step swaps two rooms
// over a run of new intervals that overlap each other.
void merge_gaps(int first, int end) {
    const int steps = 100000, rooms = std::max(30, *std::max_element(color.begin(), color.end()));
    long long from = spans[0].first, until = from;
    for (auto [left, right] : spans) from = std::min(from, left), until = std::max(until, right);
    auto is_earlier = [](int a, int b) { return spans[a] < spans[b]; };
    std::vector<std::vector<int>> in_room(rooms + 1);
    for (int v = 0; v < end; ++v) in_room[color[v]].push_back(v);
    for (auto& room : in_room) std::sort(room.begin(), room.end(), is_earlier);
    std::vector<double> price(until - from + 2);
    for (size_t gap = 1; gap < price.size(); ++gap) price[gap] = 1 + std::log(gap);
    auto cost = [&](const std::vector<int>& room) {
        double total = 0;
        long long free_from = from;
        for (int v : room) total += price[spans[v].first - free_from], free_from = spans[v].second + 1;
        return total + price[until + 1 - free_from];
    };
    std::mt19937 random(1);
    std::vector<int> both, one, other;
    for (int step = 0; step < steps; ++step) {
        const int v = first + random() % (end - first), a = color[v], b = 1 + random() % rooms;
        if (a == b) continue;
        both.clear(), one.clear(), other.clear();
        std::merge(in_room[a].begin(), in_room[a].end(), in_room[b].begin(), in_room[b].end(), back_inserter(both), is_earlier);
        auto run = both.begin(), stop = run;
        for (long long reach = from - 1; stop != both.end(); reach = std::max(reach, spans[*stop++].second)) {
            if (spans[*stop].first <= reach) continue;
            if (spans[*stop].first > spans[v].first) break;
            run = stop;
        }
        if (*std::min_element(run, stop) < first) continue;
        for (auto u = both.begin(); u != both.end(); ++u) ((color[*u] == a) != (run <= u && u < stop) ? one : other).push_back(*u);
        const double change = cost(one) + cost(other) - cost(in_room[a]) - cost(in_room[b]);
        if (change > -0.3 * (1 - 1.0 * step / steps) * std::log((random() + 1.0) / 4294967297.0)) continue;
        for (auto u = run; u != stop; ++u) color[*u] = a + b - color[*u];
        in_room[a] = one, in_room[b] = other;
    }
}

// Simulated annealing: a vertex takes a color, and pushes any one neighbor that has it to the
// smallest color that is free. `price(c, size)` is the cost of color c with so many vertices.
template <class Price>
void anneal(int first, int end, double heat, Price price) {
    const int most = 128, steps = 1500000;
    std::vector<std::vector<int>> seen(end, std::vector<int>(most)), holder = seen;
    std::vector<int> size(most);
    auto put = [&](int v, int c, int sign) {
        size[c] += sign;
        for (int u : neighbors[v])
            if (u >= first) seen[u][c] += sign, holder[u][c] += sign * (v < first ? 1 << 20 : v);
    };
    auto smallest_free = [&](int v) { return std::find(&seen[v][1], &seen[v].back(), 0) - &seen[v][0]; };
    int top = 0;
    for (int v = 0; v < end; ++v) {
        if (v >= first) color[v] = smallest_free(v);
        put(v, color[v], 1);
        top = std::max(top, color[v]);
    }
    std::vector<std::vector<double>> cost(most, std::vector<double>(end + 2));
    for (int c = 0; c < most; ++c)
        for (int s = 0; s < end + 2; ++s) cost[c][s] = price(c, s);
    auto change = [&](int from, int to) {
        return from == to ? 0 : cost[from][size[from] - 1] - cost[from][size[from]] + cost[to][size[to] + 1] - cost[to][size[to]];
    };
    auto move = [&](int v, int c) { put(v, color[v], -1), put(v, color[v] = c, 1); };
    std::mt19937 random(1);
    for (int step = 0; step < steps; ++step) {
        const int v = first + random() % (end - first), c = 1 + random() % top, old = color[v];
        if (c == old || seen[v][c] > 1 || holder[v][c] >= 1 << 20) continue;
        const double allowed = -heat * (1.02 - 1.0 * step / steps) * std::log((random() + 1.0) / 4294967297.0);
        if (!seen[v][c]) {
            if (change(old, c) <= allowed) move(v, c);
            continue;
        }
        const int u = holder[v][c];
        --seen[u][old];
        const int to = std::find_if(&seen[u][1], &seen[u].back(), [&](int& n) { return !n && &n != &seen[u][c]; }) - &seen[u][0];
        ++seen[u][old];
        if (to <= top && change(old, to) <= allowed) move(v, c), move(u, to);
    }
}

// Tabu search (Hertz and de Werra): whether the batch can do without the largest color.
bool drop_a_color(int first, int end) {
    const int top = *std::max_element(color.begin(), color.end()) - 1, fixed = 1000;
    if (first && *std::max_element(&color[0], &color[first]) > top) return false;
    std::vector<int> tried = color;
    std::vector<std::vector<int>> seen(end, std::vector<int>(top + 2)), banned = seen;
    for (int v = 0; v < end; ++v)
        for (int u : neighbors[v]) seen[u][tried[v]] += v < first ? fixed : 1;
    for (int v = first; v < end; ++v) seen[v][top + 1] += fixed;
    std::mt19937 random(1);
    for (int step = 1; step < 30000; ++step) {
        int vertex = -1, to = 0, best = fixed / 2, ties = 0, clashing = 0;
        for (int v = first; v < end; ++v) {
            if (!seen[v][tried[v]]) continue;
            ++clashing;
            for (int c = 1; c <= top; ++c) {
                const int change = seen[v][c] - seen[v][tried[v]];
                if (c == tried[v] || seen[v][c] >= fixed || banned[v][c] > step || change > best) continue;
                ties = change < best ? 1 : ties + 1;
                if (random() % ties == 0) vertex = v, to = c;
                best = change;
            }
        }
        if (!clashing) return color = tried, true;
        if (vertex < 0) continue;
        banned[vertex][tried[vertex]] = step + clashing + random() % 20;
        for (int u : neighbors[vertex]) --seen[u][tried[vertex]], ++seen[u][to];
        tried[vertex] = to;
    }
    return false;
}

int main() {
    std::ios::sync_with_stdio(false);
    long long is_sum, k, has_intervals, milliseconds;
    std::cin >> is_sum >> k >> has_intervals >> milliseconds;
    for (int n, m, batch = 1; std::cin >> n >> m; ++batch) {
        const int first = color.size(), end = first + n;
        color.resize(end), neighbors.resize(end), spans.resize(end);
        for (int u, v; m-- && std::cin >> u >> v;) neighbors[u].push_back(v), neighbors[v].push_back(u);
        if (has_intervals) {
            for (int v = first; v < end; ++v) std::cin >> spans[v].first >> spans[v].second;
            fit_intervals(first, end);
        } else if (n && is_sum) {
            // While batches are to come, a color that is nearly empty is still of use to them.
            const double crowding = 0.6 * std::max(k - batch, 0LL);
            anneal(first, end, 2, [&](int c, int size) { return c * size - crowding * size * size; });
        } else if (n) {
            // Large classes and small ones leave more room than classes of one size.
            anneal(first, end, 4, [](int, int size) { return -1.0 * size * size; });
        }
        while (n && !is_sum && (batch == k || has_intervals) && drop_a_color(first, end)) {}
        if (n && has_intervals && batch != k) merge_gaps(first, end);
        for (int v = first; v < end; ++v) std::cout << color[v] << ' ';
        std::cout << std::endl;
    }
}
