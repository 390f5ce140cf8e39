/**
 * The public API: load a {@link episweep.api.Model} to analyse or simulate one point, or run a {@link episweep.api.Job}.
 *
 * <p>Every other package of episweep is internal, and may change in any release. Nothing here prints or exits. The
 * classes are immutable, so threads may share them, and no argument or result is {@code null}.
 */
package episweep.api;
