/**
 * The Runtime options under which the annotated scripts run. It takes the package as an argument and
 * imports nothing, so the same scripts can be run against a build, on any platform.
 */
export function scriptHost(_protocell) {
  return { seed: 1 };
}
