package episweep.output.store;

import episweep.input.text.Resource;

/** This build of episweep. */
public final class Release {
    public static final String VERSION =
            Resource.text(Release.class, "version.txt").strip();

    private Release() {}
}
