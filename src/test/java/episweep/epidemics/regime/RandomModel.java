package episweep.epidemics.regime;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A compartment model drawn from a seed: some classes of susceptibles, stages of infection, and waning immunity. */
record RandomModel(List<String> names, List<String> infected, List<Flow> flows, boolean closed, double size) {
    /** {@code from} or {@code to} is empty for a birth or a death. */
    record Flow(String from, String to, String rate) {}

    static RandomModel of(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        List<String> susceptible = numbered("S", random.nextInt(1, 4));
        List<String> infected = numbered("I", random.nextInt(1, 5));
        List<String> names = new ArrayList<>(susceptible);
        names.addAll(infected);
        names.add("R");
        boolean closed = random.nextBoolean();
        double size = Math.pow(10, random.nextInt(0, 10));
        String force =
                infected.stream().map(name -> rate(random) + "*" + name).collect(Collectors.joining(" + ", "(", ")"));
        String divisor = List.of("N", "(" + String.join(" + ", names) + ")", "(N + 20*I1)")
                .get(random.nextInt(3));
        List<Flow> flows = new ArrayList<>();
        for (int i = 0; i < susceptible.size(); i++) {
            String name = susceptible.get(i);
            String entry = infected.get(i == 0 ? 0 : random.nextInt(infected.size()));
            flows.add(new Flow(name, entry, rate(random) + "*beta*" + name + "*" + force + "/" + divisor));
            if (susceptible.size() > 1) {
                flows.add(linear(random, name, susceptible.get((i + 1) % susceptible.size())));
            }
        }
        for (int i = 0; i < infected.size(); i++) {
            flows.add(linear(random, infected.get(i), i + 1 < infected.size() ? infected.get(i + 1) : "R"));
            String other = names.get(random.nextInt(names.size()));
            if (!other.equals(infected.get(i))) {
                flows.add(linear(random, infected.get(i), other));
            }
        }
        flows.add(linear(random, "R", "S1"));
        if (!closed) {
            flows.add(new Flow("", "S1", "0.02*N"));
            names.forEach(name -> flows.add(linear(random, name, "")));
        }
        return new RandomModel(names, infected, flows, closed, size);
    }

    /** The model's file, by flows or by equations. */
    String text(boolean byFlows) {
        StringBuilder text = new StringBuilder("compartments:\n");
        for (String name : names) {
            text.append("  %s: %s*N\n".formatted(name, name.equals("S1") ? 0.9 : name.equals("I1") ? 0.1 : 0));
        }
        text.append("infected: %s\nparameters: {N: %s, beta: 1}\n".formatted(infected, size));
        if (byFlows) {
            text.append("flows:\n");
            flows.forEach(flow -> text.append("  - %s -> %s: %s\n".formatted(flow.from, flow.to, flow.rate)));
            return text.toString();
        }
        text.append("equations:\n");
        for (String name : names) {
            text.append("  ").append(name).append(": 0");
            flows.stream().filter(flow -> flow.to.equals(name)).forEach(flow -> text.append(" + " + flow.rate));
            flows.stream().filter(flow -> flow.from.equals(name)).forEach(flow -> text.append(" - " + flow.rate));
            text.append('\n');
        }
        return text.toString();
    }

    private static Flow linear(SplittableRandom random, String from, String to) {
        return new Flow(from, to, rate(random) + "*" + from);
    }

    private static double rate(SplittableRandom random) {
        return Math.pow(10, random.nextDouble(-2, 0));
    }

    private static List<String> numbered(String stem, int count) {
        return IntStream.rangeClosed(1, count).mapToObj(i -> stem + i).toList();
    }
}
