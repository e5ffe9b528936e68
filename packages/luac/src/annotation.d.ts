/** What has gone wrong, and where. */
export interface Annotation {
  readonly message: string;
  readonly file?: string;
  readonly line?: number;
}
/** The workflow command that makes GitHub Actions show a failure beside its line. */
export declare function githubAnnotation(title: string, { message, file, line }: Annotation): string;
