export const GRADLE_BUILDS = ['build.gradle', 'build.gradle.kts'];
export const GRADLE_SETTINGS = ['settings.gradle', 'settings.gradle.kts'];

/** Each has a rank of its own, so that a folder with several of them raises no question. */
export const GRADLE_MARKERS = [...GRADLE_BUILDS, ...GRADLE_SETTINGS].map((marker, index) => ({
  marker,
  rank: 11 + index,
}));
