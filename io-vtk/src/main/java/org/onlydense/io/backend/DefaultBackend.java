package org.onlydense.io.backend;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.onlydense.io.Backend;
import org.onlydense.io.ParticleRun;
import org.onlydense.io.ReadOptions;
import org.onlydense.io.SeriesWriter;
import org.onlydense.io.WriteOptions;
import org.onlydense.io.format.Source;
import org.onlydense.io.format.bindings.Bindings;
import org.onlydense.io.series.Series;
import org.onlydense.io.survey.MatchedRun;
import org.onlydense.io.write.SeriesDraft;

/** Joins the public types to the readers and writers of this module. */
public final class DefaultBackend implements Backend {
  @Override
  public ParticleRun examine(String input, ReadOptions options) {
    return MatchedRun.open(input, options);
  }

  @Override
  public List<Path> files(String input) {
    return Series.files(input);
  }

  @Override
  public Draft draft(Path directory, WriteOptions options, SeriesWriter.Claim claim)
      throws IOException {
    return new SeriesDraft(directory, options, claim);
  }

  @Override
  public String text(Path file) {
    return Source.of(file).text();
  }

  @Override
  public Optional<String> vtkVersion() {
    return Bindings.version();
  }
}
