package episweep.input.text;

import java.util.List;

/** The names of the Greek letters. */
public final class Greek {
    /** From α to ω. Unicode has two forms of sigma among them. */
    private static final List<String> NAMES = List.of(
            "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa", "lambda", "mu", "nu",
            "xi", "omicron", "pi", "rho", "sigma", "sigma", "tau", "upsilon", "phi", "chi", "psi", "omega");

    private Greek() {}

    /** The name of a letter, with a capital if the letter is one. Any other character stands for itself. */
    public static String name(int letter) {
        int small = Character.toLowerCase(letter);
        if (small < 'α' || small > 'ω') {
            return Character.toString(letter);
        }
        String name = NAMES.get(small - 'α');
        return small == letter ? name : Character.toUpperCase(name.charAt(0)) + name.substring(1);
    }
}
