// Lets a file be dropped anywhere on the page. It is the network, unless it lands on the place for the node table.
import { byId } from "./elements.js";

export function acceptDrops(take: (file: File, isNodeTable: boolean) => void, refuse: (problem: string) => void): void {
  const [network, nodes] = [byId("network-zone"), byId("nodes-zone")];
  const zoneOf = ({ target }: DragEvent): HTMLElement => (nodes.contains(target as Node) ? nodes : network);
  const light = (lit?: HTMLElement): void => [network, nodes].forEach((zone) => zone.classList.toggle("over", zone === lit));
  const hasFiles = ({ dataTransfer }: DragEvent): boolean => dataTransfer?.types.includes("Files") ?? false;
  document.ondragleave = () => light();
  document.ondragover = (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    light(zoneOf(event));
  };
  document.ondrop = (event) => {
    if (!event.dataTransfer || !hasFiles(event)) return;
    event.preventDefault();
    light();
    const { files, items } = event.dataTransfer;
    if (files.length > 1) refuse("drop one file at a time, first the network and then any node table; only the installed infomap command reads several files as layers");
    else if (items[0].webkitGetAsEntry()?.isDirectory) refuse("only the installed infomap command reads a folder of Parquet parts; this page takes one file");
    else take(files[0], zoneOf(event) === nodes);
  };
}
