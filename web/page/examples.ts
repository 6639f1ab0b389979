// The examples that the page offers, with the options that the tutorial gives them.
import journeys from "../../examples/journeys.net";
import correlations from "../../examples/tutorial/correlations.csv";
import ferries from "../../examples/tutorial/ferries.csv";
import harbours from "../../examples/tutorial/harbours.csv";
import plots from "../../examples/tutorial/plots.csv";
import sites from "../../examples/tutorial/sites.csv";
import visits from "../../examples/tutorial/visits.csv";

export const EXAMPLES: { title: string; network: File; options: Record<string, string | boolean | File> }[] = [
  { title: "Ferry links", network: new File([ferries], "ferries.csv"), options: { nodeTable: new File([harbours], "harbours.csv") } },
  { title: "Journeys with memory", network: new File([journeys], "journeys.net"), options: { twoLevel: true } },
  { title: "A log of visits", network: new File([visits], "visits.csv"), options: { columns: "path=visitor,time=when,node=room", maxGap: "6h" } },
  { title: "Sites and species", network: new File([plots], "plots.csv"), options: { inputFormat: "bipartite", columns: "site,species,count", nodeTable: new File([sites], "sites.csv") } },
  { title: "Correlations", network: new File([correlations], "correlations.csv"), options: { knn: "8" } },
];
