package episweep.input.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import episweep.input.fit.FitReader;
import episweep.input.model.Declarations;
import episweep.input.model.ModelReader;
import episweep.input.model.Models;
import episweep.input.series.SeriesReader;
import episweep.input.text.InputException;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.everit.json.schema.Schema;
import org.everit.json.schema.ValidationException;
import org.everit.json.schema.loader.SchemaLoader;
import org.json.JSONArray;
import org.json.JSONObject;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.schema.CoreSchema;

class SchemaTest {
    private static JSONObject jobJson;
    private static JSONObject modelJson;
    private static Schema job;
    private static Schema model;

    @BeforeAll
    static void load() throws IOException {
        jobJson = new JSONObject(Files.readString(Path.of("schemas/job.schema.json")));
        modelJson = new JSONObject(Files.readString(Path.of("schemas/model.schema.json")));
        job = schema(jobJson);
        model = schema(modelJson);
    }

    private static Schema schema(JSONObject json) {
        return SchemaLoader.builder()
                .schemaJson(json)
                .resolutionScope("file:/schemas/")
                .registerSchemaByURI(URI.create("file:/schemas/model.schema.json"), modelJson)
                .build()
                .load()
                .build();
    }

    /** As an editor reads it, with none of the reader's leniency. */
    private static Object json(String yaml) {
        return JSONObject.wrap(
                new Load(LoadSettings.builder().setSchema(new CoreSchema()).build()).loadFromString(yaml));
    }

    private static List<String> keys(JSONObject schema, String object) {
        return List.copyOf(((JSONObject) schema.query(object + "/properties")).keySet());
    }

    private static List<String> choices(String property) {
        return ((JSONArray) jobJson.query(property))
                .toList().stream().map(String::valueOf).toList();
    }

    @Test
    void theSchemasHaveTheReadersKeys() {
        assertThat(keys(modelJson, "")).hasSameElementsAs(ModelReader.KEYS);
        assertThat(keys(modelJson, "/properties/compartments/additionalProperties/anyOf/1"))
                .hasSameElementsAs(ModelReader.COMPARTMENT_KEYS);
        assertThat(keys(modelJson, "/properties/parameters/additionalProperties/anyOf/1"))
                .hasSameElementsAs(Declarations.PARAMETER_KEYS);
        assertThat(keys(modelJson, "/properties/events/items")).hasSameElementsAs(ModelReader.EVENT_KEYS);
        assertThat(keys(jobJson, "")).hasSameElementsAs(JobReader.KEYS);
        assertThat(keys(jobJson, "/properties/model/anyOf/1")).hasSameElementsAs(ModelFile.KEYS);
        assertThat(keys(jobJson, "/properties/table/anyOf/1")).hasSameElementsAs(TableReader.KEYS);
        assertThat(keys(jobJson, "/properties/sweep/additionalProperties/anyOf/2"))
                .hasSameElementsAs(DesignReader.RANGE_KEYS);
        assertThat(keys(jobJson, "/properties/sample")).hasSameElementsAs(DesignReader.SAMPLE_KEYS);
        assertThat(keys(jobJson, "/properties/sample/properties/vary/additionalProperties"))
                .hasSameElementsAs(DesignReader.FAMILIES);
        assertThat(keys(jobJson, "/properties/tolerance/anyOf/1")).hasSameElementsAs(JobReader.TOLERANCE_KEYS);
        assertThat(keys(jobJson, "/properties/outputs/additionalProperties"))
                .hasSameElementsAs(MeasureReader.OUTPUT_KEYS);
        assertThat(keys(jobJson, "/properties/trajectories/anyOf/1")).hasSameElementsAs(JobReader.TRAJECTORY_KEYS);
        assertThat(keys(jobJson, "/properties/trajectories/anyOf/1/properties/columns/additionalProperties"))
                .hasSameElementsAs(MeasureReader.COLUMN_KEYS);
        assertThat(keys(jobJson, "/properties/statistics/anyOf/1")).hasSameElementsAs(JobReader.STATISTICS_KEYS);
        assertThat(keys(jobJson, "/properties/stochastic/anyOf/1")).hasSameElementsAs(StochasticReader.KEYS);
        assertThat(keys(jobJson, "/properties/stochastic/anyOf/1/properties/reactions/items"))
                .hasSameElementsAs(StochasticReader.REACTION_KEYS);
        assertThat(keys(jobJson, "/properties/solve")).hasSameElementsAs(SolveReader.KEYS);
        assertThat(keys(modelJson, "/properties/series/additionalProperties")).hasSameElementsAs(SeriesReader.KEYS);
        assertThat(keys(jobJson, "/properties/control")).hasSameElementsAs(JobReader.CONTROL_KEYS);
        assertThat(keys(jobJson, "/properties/fit")).hasSameElementsAs(FitReader.KEYS);
        assertThat(keys(jobJson, "/properties/fit/properties/data")).hasSameElementsAs(FitReader.DATA_KEYS);
        String series = "/properties/fit/properties/observe/additionalProperties";
        assertThat(keys(jobJson, series)).hasSameElementsAs(FitReader.SERIES_KEYS);
        assertThat(choices(series + "/properties/noise/enum")).isEqualTo(FitReader.NOISES);
        assertThat(choices("/properties/model/anyOf/0/examples")).isEqualTo(Models.builtIn());
        assertThat(choices("/properties/sample/properties/method/enum")).isEqualTo(DesignReader.METHODS);
        assertThat(choices("/properties/sweep/additionalProperties/anyOf/2/properties/scale/enum"))
                .isEqualTo(DesignReader.SCALES);
    }

    @Test
    void everyShippedFileAndExampleIsValid() throws IOException {
        List<String> jobs = new ArrayList<>(ManualTest.examples("jobs.md"));
        jobs.add(JobReaderTest.EVERY_KEY);
        for (String fitted : ManualTest.examples("fitting.md")) {
            jobs.add(fitted);
            jobs.add(ResolvedJob.text(JobReaderTest.parse(fitted)));
        }
        try (Stream<Path> files = Files.list(Path.of("jobs"))) {
            for (Path file :
                    files.filter(path -> path.toString().endsWith(".yaml")).toList()) {
                jobs.add(Files.readString(file));
                jobs.add(ResolvedJob.text(Jobs.read(file, List.of())));
            }
        }
        assertThat(jobs).allSatisfy(text -> job.validate(json(text)));
        assertThat(ManualTest.examples("models.md")).allSatisfy(text -> model.validate(json(text)));
        assertThat(Models.builtIn()).allSatisfy(name -> model.validate(json(Models.text(name))));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "model: sir",
                "model: sir\ntime: -1",
                "model: sir\ntime: 1\nswep: {}",
                "model: sir\ntime: 1\nsweep: {beta: []}",
                "model: sir\ntime: 1\nsweep: {beta: {from: 0, to: 1, step: 1, points: 2}}",
                "model: sir\ntime: 1\noutputs: {x: {peak: I, final: I}}",
                "model: sir\ntime: 1\ntrajectories: true",
                "model: sir\ntime: 1\ntolerance: {relative: 0.5}",
                "model: sir\ntime: 1\nparameters: {k: {min: 0}}",
                "model: sir\ntime: 1\nsample: {points: 4, vary: {beta: {triangular: [0, 1]}}}",
                "model: {compartments: {x: 1}}\ntime: 1",
                "model: {compartments: {x: 1}, flows: [x: 1]}\ntime: 1",
                "model: {compartments: {x: 1}, equations: {x: 1}, events: [{at: 1, from: 1, set: {x: 1}}]}\ntime: 1"
            })
    void whatTheSchemaRefusesTheReaderRefuses(String text) {
        assertThatThrownBy(() -> job.validate(json(text))).isInstanceOf(ValidationException.class);
        assertThatThrownBy(() -> JobReaderTest.parse(text)).isInstanceOf(InputException.class);
    }
}
