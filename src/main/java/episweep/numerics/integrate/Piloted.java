package episweep.numerics.integrate;

/** Solves runs that a pilot steers. Threads may share it. */
public record Piloted(Solver solver) {
    public RunState solve(double[] parameters, double[] initial, Pilot pilot) {
        Solver.Batch batch = solver.batch();
        RunState course = batch.add(parameters, initial);
        course.pilot = pilot;
        batch.solve();
        return course;
    }
}
