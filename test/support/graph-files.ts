// A small file of each graph format, with its reading under --weighted.
export const GRAPH_FILES = {
  'Matrix Market': [
    '%%MatrixMarket matrix coordinate real symmetric\n% mill\n4 4 3\n2 1 0.5\n03 2 2\n3 3 1\n',
    '2>1*0.5|1>2*0.5|3>2*2|2>3*2|3>3|4',
  ],
  'dense Matrix Market': [
    '%%MatrixMarket matrix array integer general\n3 3\n0\n2\n0\n3\n0\n0\n0\n0\n0\n',
    '2>1*2|1>2*3|3',
  ],
  KONECT: [
    '% bip posweighted\n% 2 2 2\n1 1 3 99\n2 1 1 99\n',
    'left:1>right:1*3|right:1>left:1*3|left:2>right:1|right:1>left:2|right:2',
  ],
  DIMACS: ['c roads\np sp 3 1\nc arcs\na 1 2 7\n', '1>2*7|3'],
  Pajek: [
    '% mill\n*Network m\n*Vertices 4\n1 "mill race" 0.1 0.2\n2 wheel\n*Arcs\n1 2 2 c Blue\n*Edges\n2 3\n*Arcslist\n3 1 3\n*Partition p\n*Vertices 4\n1\n1\n2\n2\n',
    'mill race>wheel*2|wheel>3|3>wheel|3>mill race|3>3|4',
  ],
  GML: [
    'Creator "x"\ngraph\n[\n # mill\n edge [ source 1 target 2 value 2.5 graphics [ value 9 ] ]\n node [ id 1 label "caf&#233; &amp; [b]" ]\n node [ id 2 ]\n node [ id 3 label "lone" ]\n directed 1\n]\n',
    'café & [b]>2*2.5|lone',
  ],
  GraphML: [
    `<?xml version="1.0"?>\n<!-- <graph> -->\n<graphml><key id="w" for="edge" attr.name="weight"><default>2</default></key>
<graph edgedefault="undirected"><node id="z"><data key="n"><node id="no"/></data></node>
<edge source="a" target="b"/><edge source="b" target="c" directed="true"><data key="w">3</data></edge></graph></graphml>`,
    'a>b*2|b>a*2|b>c*3|z',
  ],
};
