// First-Fit for a batchcolor contest. Build: javac Bot.java      Its name there: 'plain:java Bot'
import java.io.*;
import java.util.*;

public class Bot {
    static final StreamTokenizer in = new StreamTokenizer(new BufferedReader(new InputStreamReader(System.in)));

    static long next() throws IOException {
        if (in.nextToken() == StreamTokenizer.TT_EOF) System.exit(0);  // the game is over
        return (long) in.nval;
    }

    public static void main(String[] args) throws IOException {
        // objective: 0 counts the largest color, 1 the sum. k: the most batches, or 0 if that is hidden.
        long objective = next(), k = next(), hasIntervals = next(), milliseconds = next();
        List<Integer> color = new ArrayList<>();  // of each vertex so far; 0 until it has one
        List<List<Integer>> neighbors = new ArrayList<>();
        List<long[]> intervals = new ArrayList<>();  // first and last, both included

        while (true) {
            int n = (int) next(), m = (int) next(), first = color.size();
            for (int i = 0; i < n; i++) {
                color.add(0);
                neighbors.add(new ArrayList<>());
            }
            for (int i = 0; i < m; i++) {
                int u = (int) next(), v = (int) next();
                neighbors.get(u).add(v);
                neighbors.get(v).add(u);
            }
            if (hasIntervals == 1) {
                for (int i = 0; i < n; i++) intervals.add(new long[] {next(), next()});
            }

            // Your algorithm goes here. This one gives each vertex the smallest color that is free.
            for (int v = first; v < first + n; v++) {
                Set<Integer> taken = new HashSet<>();
                for (int u : neighbors.get(v)) taken.add(color.get(u));
                int smallest = 1;
                while (taken.contains(smallest)) smallest++;
                color.set(v, smallest);
            }

            StringJoiner answer = new StringJoiner(" ");
            for (int v = first; v < first + n; v++) answer.add(color.get(v).toString());
            System.out.println(answer);
            System.out.flush();  // without this, the answer may never arrive
        }
    }
}
