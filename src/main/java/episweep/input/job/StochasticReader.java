package episweep.input.job;

import episweep.input.expression.Expr;
import episweep.input.expression.Printer;
import episweep.input.model.Experiment;
import episweep.input.model.Model;
import episweep.input.model.RandomPoint;
import episweep.input.model.Reaction;
import episweep.input.model.Stochastic;
import episweep.input.text.InputException;
import episweep.input.text.Limit;
import episweep.input.text.Location;
import episweep.input.text.Phrase;
import episweep.input.text.Spelling;
import episweep.input.text.YamlNode;
import episweep.input.text.YamlNode.Entry;
import episweep.input.text.YamlText;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** Reads a job's {@code stochastic}, and writes it back. */
public final class StochasticReader {
    static final List<String> KEYS = List.of("replicates", "seed", "method", "reactions");
    static final List<String> REACTION_KEYS = List.of("rate", "change");

    private StochasticReader() {}

    static Stochastic read(YamlNode node, ModelFile source, Experiment experiment, long points) {
        if (node.isText()) {
            throw node.fault("\"stochastic\" needs the number of replicates", "write stochastic: {replicates: 1000}");
        }
        YamlNode.Fields fields = node.fields("\"stochastic\"", KEYS);
        YamlNode count = fields.required("replicates", "1000");
        long replicates = DesignReader.whole(count, "\"replicates\"");
        if (replicates < 1) {
            throw count.fault("\"replicates\" must be at least 1", "");
        }
        double runs = (double) replicates * (double) points;
        Limit.RUNS.check(runs, count::where);
        Limit.TRAJECTORY_ROWS.check(runs * experiment.sampling().times().size(), count::where);
        if (experiment.control().isPresent()) {
            throw node.fault(
                    "\"control\" cannot be combined with \"stochastic\"",
                    "solve for the control in a job of its own, and give its course to this model as a series");
        }
        Stochastic stochastic = new Stochastic(
                replicates,
                fields.get("seed")
                        .map(seed -> DesignReader.whole(seed, "\"seed\""))
                        .orElse(Stochastic.DEFAULT_SEED),
                fields.get("method")
                        .map(method -> method(method.phrase("\"method\"")))
                        .orElse(Stochastic.Method.EXACT),
                fields.get("reactions")
                        .map(listed -> reactions(listed, source))
                        .orElseGet(() -> source.reactions(experiment.varied(), node.where())),
                node.where());
        stochastic.check(
                source.model(),
                experiment.outputs().stream().map(Experiment.Output::formula).toList());
        return stochastic;
    }

    public static Stochastic.Method method(Phrase name) {
        if (!Stochastic.Method.keys().contains(name.text())) {
            throw name.fault("there is no method " + name.quoted(), Spelling.choices(Stochastic.Method.keys()));
        }
        return Stochastic.Method.valueOf(name.text().toUpperCase(Locale.ROOT));
    }

    /** The lines of a resolved job. */
    static List<String> lines(Stochastic stochastic, Model model) {
        List<String> lines = new ArrayList<>(List.of(
                "stochastic:",
                "  replicates: " + stochastic.replicates(),
                "  seed: " + stochastic.seed(),
                "  method: " + stochastic.method().key()));
        if (!stochastic.reactions().isEmpty()) {
            lines.add("  reactions:");
        }
        for (Reaction reaction : stochastic.reactions()) {
            String rate = Printer.text(reaction.rate(), model.scope().names());
            String changes = reaction.changes().stream()
                    .map(change -> YamlText.innerKey(change.compartment()) + ": " + change.amount())
                    .collect(Collectors.joining(", "));
            lines.add("    - {rate: " + YamlText.item(rate) + ", change: {" + changes + "}}");
        }
        return lines;
    }

    private static List<Reaction> reactions(YamlNode listed, ModelFile source) {
        if (!listed.isList() || listed.items().isEmpty()) {
            throw listed.fault("\"reactions\" must be a list", "write each as - {rate: k*A, change: {A: -2, B: 1}}");
        }
        if (source.model().strata().isPresent()) {
            throw listed.fault("\"reactions\" cannot be given for a model with dimensions", "its flows are its events");
        }
        List<Reaction> reactions = new ArrayList<>();
        for (YamlNode item : listed.items()) {
            YamlNode.Fields fields = item.fields("a reaction", REACTION_KEYS);
            Expr rate = source.formula(fields.required("rate", "k*A").phrase("\"rate\""));
            if (!source.model().scope().names().containsAll(rate.symbols())) {
                throw item.fault("the rate of a reaction may use only the model's own names", "");
            }
            List<Reaction.Change> changes = fields.required("change", "{A: -2, B: 1}").entries("\"change\"").stream()
                    .map(entry -> change(entry, source.model()))
                    .toList();
            reactions.add(new Reaction(rate, changes));
        }
        requireSameMean(reactions, source.model(), listed.where());
        return List.copyOf(reactions);
    }

    private static Reaction.Change change(Entry entry, Model model) {
        if (!model.compartmentNames().contains(entry.name())) {
            throw entry.key()
                    .fault(
                            "there is no compartment " + entry.key().quoted(),
                            Spelling.hint(entry.name(), model.compartmentNames()));
        }
        String what = "the change of " + entry.key().quoted();
        double amount = JobReader.number(entry.value(), what);
        if (amount == 0 || amount != Math.rint(amount) || Math.abs(amount) > Reaction.MOST_MOVED) {
            throw entry.value().fault(what + " must be a whole number other than 0, of at most a million", "");
        }
        return new Reaction.Change(entry.name(), (int) amount);
    }

    /** The analysis is that of the model's own rates, so the reactions must add up to them. */
    private static void requireSameMean(List<Reaction> reactions, Model model, Location where) {
        RandomPoint point = new RandomPoint(model);
        Map<String, Double> net = new HashMap<>();
        Map<String, Double> gross = new HashMap<>();
        for (Reaction reaction : reactions) {
            double rate = point.value(model.inline(reaction.rate()));
            for (Reaction.Change change : reaction.changes()) {
                net.merge(change.compartment(), change.amount() * rate, Double::sum);
                gross.merge(change.compartment(), Math.abs(change.amount() * rate), Double::sum);
            }
        }
        List<Expr> rates = model.rates();
        for (int i = 0; i < rates.size(); i++) {
            String name = model.compartmentNames().get(i);
            double gap = point.value(rates.get(i)) - net.getOrDefault(name, 0.0);
            if (Math.abs(gap) > RandomPoint.ROUNDING * gross.getOrDefault(name, 0.0)) {
                throw new InputException(
                        where,
                        "the reactions do not add up to the model's rate of change of \"" + name + "\"",
                        "list every event, so that the sum of rate times change is that rate");
            }
        }
    }
}
