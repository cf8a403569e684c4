package org.onlydense.io;

/** Where a run's times come from. */
public enum TimeSource {
  INDEX("from the index"),
  FILE("from the files"),
  NAME("from the file names"),
  OPTION("from --dt"),
  ESTIMATE("estimated from positions and velocities"),
  NUMBER("frame numbers, without units");

  private final String description;

  TimeSource(String description) {
    this.description = description;
  }

  public String description() {
    return description;
  }
}
