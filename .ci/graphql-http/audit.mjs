// Runs the GraphQL over HTTP audits against the address given, and fails unless every one passes.
import { auditServer } from "graphql-http";

const results = await auditServer({ url: process.argv[2] });
const failed = results.filter((result) => result.status !== "ok");
for (const result of failed) console.error(`${result.id} ${result.name}: ${result.reason}`);
console.log(`GraphQL over HTTP: ${results.length - failed.length} of ${results.length} audits pass.`);
process.exitCode = failed.length ? 1 : 0;
