-- A store of version 2, written by searcher and dumped by sqlite3. Never edit or regenerate it.
PRAGMA application_id = 1397900104;
PRAGMA user_version = 2;
BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num TEXT NOT NULL, 
	PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0002');
CREATE TABLE examples (
	id INTEGER NOT NULL, 
	sweep_id INTEGER, 
	shard INTEGER, 
	hunt_id INTEGER, 
	kind TEXT NOT NULL, 
	n INTEGER NOT NULL, 
	m INTEGER NOT NULL, 
	sort_key BLOB NOT NULL, 
	graph6 TEXT NOT NULL, 
	value TEXT, 
	approximately FLOAT, 
	low FLOAT, 
	high FLOAT, 
	group_value TEXT, 
	larger TEXT, 
	smaller TEXT, 
	exact TEXT NOT NULL, 
	vertices TEXT NOT NULL, 
	reason TEXT NOT NULL, 
	PRIMARY KEY (id), 
	FOREIGN KEY(sweep_id) REFERENCES sweeps (id), 
	FOREIGN KEY(hunt_id) REFERENCES hunts (id)
);
INSERT INTO "examples" VALUES(1,1,0,NULL,'tightest',6,14,X'457E7E6F0A','E~~o','1/35',2.85714285714285705364e-02,2.85714285714285670669e-02,2.85714285714285740058e-02,NULL,'1/7','4/35','["1/35", "1/7", "4/35"]','{}','');
INSERT INTO "examples" VALUES(2,1,0,NULL,'tightest',6,9,X'457259570A','ErYW','1/28',3.57142857142857123031e-02,3.57142857142857053642e-02,3.5714285714285719242e-02,NULL,'1/7','3/28','["1/28", "1/7", "3/28"]','{}','');
INSERT INTO "examples" VALUES(3,1,0,NULL,'tightest',6,13,X'457E7E5F0A','E~~_','1/28',3.57142857142857123031e-02,3.57142857142857053642e-02,3.5714285714285719242e-02,NULL,'1/7','3/28','["1/28", "1/7", "3/28"]','{}','');
INSERT INTO "examples" VALUES(4,1,0,NULL,'tightest',6,10,X'457D4D670A','E}Mg','841/18480',4.55086580086580053117e-02,0.045508658008658,4.55086580086580122506e-02,NULL,'1/7','257/2640','["841/18480", "1/7", "257/2640"]','{}','');
INSERT INTO "examples" VALUES(5,1,0,NULL,'tightest',6,8,X'4572585F0A','ErX_','1/21',4.76190476190476164042e-02,4.76190476190476094653e-02,4.76190476190476233431e-02,NULL,'1/7','2/21','["1/21", "1/7", "2/21"]','{}','');
INSERT INTO "examples" VALUES(6,1,0,NULL,'tightest',6,9,X'457D4B6F0A','E}Ko','1/21',4.76190476190476164042e-02,4.76190476190476094653e-02,4.76190476190476233431e-02,NULL,'1/7','2/21','["1/21", "1/7", "2/21"]','{}','');
INSERT INTO "examples" VALUES(7,1,0,NULL,'tightest',6,10,X'457D4B770A','E}Kw','1/21',4.76190476190476164042e-02,4.76190476190476094653e-02,4.76190476190476233431e-02,NULL,'1/7','2/21','["1/21", "1/7", "2/21"]','{}','');
INSERT INTO "examples" VALUES(8,1,0,NULL,'tightest',6,12,X'457E7E3F0A','E~~?','1/21',4.76190476190476164042e-02,4.76190476190476094653e-02,4.76190476190476233431e-02,NULL,'1/7','2/21','["1/21", "1/7", "2/21"]','{}','');
INSERT INTO "examples" VALUES(9,1,0,NULL,'tightest',6,9,X'457D4D470A','E}MG','87/1442',6.03328710124826639304e-02,6.03328710124826569916e-02,6.03328710124826708693e-02,NULL,'1/7','17/206','["87/1442", "1/7", "17/206"]','{}','');
INSERT INTO "examples" VALUES(10,1,0,NULL,'tightest',6,9,X'457D4B670A','E}Kg','29/448',6.47321428571428630904e-02,6.47321428571428492126e-02,6.47321428571428769682e-02,NULL,'1/7','5/64','["29/448", "1/7", "5/64"]','{}','');
INSERT INTO "examples" VALUES(11,1,0,NULL,'equality',6,15,X'457E7E770A','E~~w','0',0.0,NULL,NULL,NULL,'1/7','1/7','["0", "1/7", "1/7"]','{}','');
INSERT INTO "examples" VALUES(12,2,1,NULL,'extreme',9,8,X'000001020200050606','HhI?GCA','5/288',1.7361111111111111882e-02,1.73611111111111084126e-02,1.73611111111111153515e-02,'0',NULL,NULL,'["5/288", null, null]','{}','');
INSERT INTO "examples" VALUES(13,2,1,NULL,'extreme',9,8,X'000001020200050500','HhI?GI?','5/134',3.73134328358208922082e-02,3.73134328358208852693e-02,0.0373134328358209,'1',NULL,NULL,'["5/134", null, null]','{}','');
INSERT INTO "examples" VALUES(14,4,0,NULL,'tightest',5,5,X'447B430A','D{C','root(x^3 - 7*x^2 + 13*x - 5, 3) - 12/67',3.39701218296044105127e-01,3.39701218296044049616e-01,3.39701218296044160638e-01,NULL,'root(x^3 - 7*x^2 + 13*x - 5, 3)','12/67','[["-12/67", ["1", "root", 3, "-5", "13", "-7", "1"]], ["0", ["1", "root", 3, "-5", "13", "-7", "1"]], "12/67"]','{}','');
INSERT INTO "examples" VALUES(15,4,0,NULL,'tightest',5,5,X'447B4F0A','D{O','1495/646 - sqrt(13)/2',5.11465848336116857275e-01,5.11465848336116746253e-01,0.511465848336117,NULL,'5/2 - sqrt(13)/2','60/323','[["1495/646", ["-1/2", "sqrt", 0, "13"]], ["5/2", ["-1/2", "sqrt", 0, "13"]], "60/323"]','{}','');
INSERT INTO "examples" VALUES(16,4,0,NULL,'tightest',5,5,X'44725F0A','Dr_','root(x^3 - 8*x^2 + 18*x - 10, 3) - 12/43',5.50843745932105832707e-01,5.50843745932105721685e-01,5.5084374593210594373e-01,NULL,'root(x^3 - 8*x^2 + 18*x - 10, 3)','12/43','[["-12/43", ["1", "root", 3, "-10", "18", "-8", "1"]], ["0", ["1", "root", 3, "-10", "18", "-8", "1"]], "12/43"]','{}','');
INSERT INTO "examples" VALUES(17,4,0,NULL,'tightest',5,6,X'44726F0A','Dro','71/38 - sqrt(5)/2',7.50387063881684079902e-01,0.750387063881684,7.50387063881684190924e-01,NULL,'5/2 - sqrt(5)/2','12/19','[["71/38", ["-1/2", "sqrt", 0, "5"]], ["5/2", ["-1/2", "sqrt", 0, "5"]], "12/19"]','{}','');
INSERT INTO "examples" VALUES(18,4,0,NULL,'tightest',5,6,X'4472570A','DrW','8/7',1.1428571428571427937e+00,1.14285714285714257165e+00,1.14285714285714301574e+00,NULL,'2','6/7','["8/7", "2", "6/7"]','{}','');
INSERT INTO "examples" VALUES(19,5,0,NULL,'extreme',4,3,X'00000000','Cs','11/5',2.2,-2.20000000000000062172e+00,-2.19999999999999973354e+00,NULL,NULL,NULL,'["11/5", null, null]','{}','');
INSERT INTO "examples" VALUES(20,6,0,NULL,'extreme',5,4,X'0000000000','Ds_','8/3',2.66666666666666651863e+00,-2.66666666666666696272e+00,-2.66666666666666607454e+00,NULL,NULL,NULL,'["8/3", null, null]','{}','');
INSERT INTO "examples" VALUES(21,7,0,NULL,'extreme',6,5,X'000000000000','Esa?','22/7',3.1428571428571427937e+00,-3.14285714285714323779e+00,-3.14285714285714234961e+00,NULL,NULL,NULL,'["22/7", null, null]','{}','');
INSERT INTO "examples" VALUES(22,8,0,NULL,'extreme',7,6,X'00000000000000','FsaC?','29/8',3.625,-3.62500000000000044408e+00,-3.62499999999999955591e+00,NULL,NULL,NULL,'["29/8", null, null]','{}','');
INSERT INTO "examples" VALUES(23,9,0,NULL,'extreme',8,7,X'0000000000000000','GsaCC?','37/9',4.11111111111111071636e+00,-4.11111111111111160454e+00,-4.11111111111111,NULL,NULL,NULL,'["37/9", null, null]','{}','');
INSERT INTO "examples" VALUES(24,10,0,NULL,'extreme',9,8,X'000000000000000000','HsaCCA?','23/5',4.6,-4.6000000000000005329e+00,-4.59999999999999875655e+00,NULL,NULL,NULL,'["23/5", null, null]','{}','');
INSERT INTO "examples" VALUES(25,11,0,NULL,'extreme',3,2,X'426F0A','Bo','0',0.0,-4.94065645841247e-324,4.94065645841247e-324,NULL,NULL,NULL,'["0", null, null]','{}','');
INSERT INTO "examples" VALUES(26,12,0,NULL,'extreme',4,3,X'43730A','Cs','0',0.0,-4.94065645841247e-324,4.94065645841247e-324,NULL,NULL,NULL,'["0", null, null]','{}','');
INSERT INTO "examples" VALUES(27,12,0,NULL,'extreme',4,4,X'437B0A','C{','0',0.0,-4.94065645841247e-324,4.94065645841247e-324,NULL,NULL,NULL,'["0", null, null]','{}','');
INSERT INTO "examples" VALUES(28,13,0,NULL,'extreme',5,4,X'44735F0A','Ds_','0',0.0,-4.94065645841247e-324,4.94065645841247e-324,NULL,NULL,NULL,'["0", null, null]','{}','');
INSERT INTO "examples" VALUES(29,13,0,NULL,'extreme',5,5,X'447B5F0A','D{_','0',0.0,-4.94065645841247e-324,4.94065645841247e-324,NULL,NULL,NULL,'["0", null, null]','{}','');
INSERT INTO "examples" VALUES(30,13,0,NULL,'extreme',5,6,X'447B630A','D{c','0',0.0,-4.94065645841247e-324,4.94065645841247e-324,NULL,NULL,NULL,'["0", null, null]','{}','');
INSERT INTO "examples" VALUES(31,13,0,NULL,'extreme',5,6,X'447D5F0A','D}_','0',0.0,-4.94065645841247e-324,4.94065645841247e-324,NULL,NULL,NULL,'["0", null, null]','{}','');
INSERT INTO "examples" VALUES(32,13,0,NULL,'extreme',5,7,X'447E5F0A','D~_','0',0.0,-4.94065645841247e-324,4.94065645841247e-324,NULL,NULL,NULL,'["0", null, null]','{}','');
INSERT INTO "examples" VALUES(33,14,0,NULL,'extreme',6,5,X'4573613F0A','Esa?','0',0.0,-4.94065645841247e-324,4.94065645841247e-324,NULL,NULL,NULL,'["0", null, null]','{}','');
INSERT INTO "examples" VALUES(34,14,0,NULL,'extreme',6,6,X'457B613F0A','E{a?','0',0.0,-4.94065645841247e-324,4.94065645841247e-324,NULL,NULL,NULL,'["0", null, null]','{}','');
INSERT INTO "examples" VALUES(35,14,0,NULL,'extreme',6,7,X'457B653F0A','E{e?','0',0.0,-4.94065645841247e-324,4.94065645841247e-324,NULL,NULL,NULL,'["0", null, null]','{}','');
INSERT INTO "examples" VALUES(36,14,0,NULL,'extreme',6,7,X'457D613F0A','E}a?','0',0.0,-4.94065645841247e-324,4.94065645841247e-324,NULL,NULL,NULL,'["0", null, null]','{}','');
INSERT INTO "examples" VALUES(37,14,0,NULL,'extreme',6,8,X'457B663F0A','E{f?','0',0.0,-4.94065645841247e-324,4.94065645841247e-324,NULL,NULL,NULL,'["0", null, null]','{}','');
INSERT INTO "examples" VALUES(38,14,0,NULL,'extreme',6,8,X'457D693F0A','E}i?','0',0.0,-4.94065645841247e-324,4.94065645841247e-324,NULL,NULL,NULL,'["0", null, null]','{}','');
INSERT INTO "examples" VALUES(39,14,0,NULL,'extreme',6,8,X'457D713F0A','E}q?','0',0.0,-4.94065645841247e-324,4.94065645841247e-324,NULL,NULL,NULL,'["0", null, null]','{}','');
INSERT INTO "examples" VALUES(40,14,0,NULL,'extreme',6,8,X'457E613F0A','E~a?','0',0.0,-4.94065645841247e-324,4.94065645841247e-324,NULL,NULL,NULL,'["0", null, null]','{}','');
INSERT INTO "examples" VALUES(41,14,0,NULL,'extreme',6,9,X'457D6D3F0A','E}m?','0',0.0,-4.94065645841247e-324,4.94065645841247e-324,NULL,NULL,NULL,'["0", null, null]','{}','');
INSERT INTO "examples" VALUES(42,14,0,NULL,'extreme',6,9,X'457E61470A','E~aG','0',0.0,-4.94065645841247e-324,4.94065645841247e-324,NULL,NULL,NULL,'["0", null, null]','{}','');
INSERT INTO "examples" VALUES(43,14,0,NULL,'extreme',6,9,X'457E713F0A','E~q?','0',0.0,-4.94065645841247e-324,4.94065645841247e-324,NULL,NULL,NULL,'["0", null, null]','{}','');
INSERT INTO "examples" VALUES(44,14,0,NULL,'extreme',6,10,X'457E793F0A','E~y?','0',0.0,-4.94065645841247e-324,4.94065645841247e-324,NULL,NULL,NULL,'["0", null, null]','{}','');
INSERT INTO "examples" VALUES(45,14,0,NULL,'extreme',6,11,X'457E7D3F0A','E~}?','0',0.0,-4.94065645841247e-324,4.94065645841247e-324,NULL,NULL,NULL,'["0", null, null]','{}','');
INSERT INTO "examples" VALUES(46,15,0,NULL,'extreme',4,3,X'00000002','Cp','3',3.0,-3.00000000000000044408e+00,-2.99999999999999955591e+00,NULL,NULL,NULL,'["3", null, null]','{}','');
INSERT INTO "examples" VALUES(47,16,0,NULL,'extreme',5,4,X'0000010003','DkC','4',4.0,-4.00000000000000088817e+00,-3.99999999999999955591e+00,NULL,NULL,NULL,'["4", null, null]','{}','');
INSERT INTO "examples" VALUES(48,17,0,NULL,'extreme',6,5,X'000001000304','EkCG','5',5.0,-5.00000000000000088817e+00,-4.99999999999999911182e+00,NULL,NULL,NULL,'["5", null, null]','{}','');
INSERT INTO "examples" VALUES(49,18,0,NULL,'extreme',7,6,X'00000102000405','Fh_GG','6',6.0,-6.00000000000000088817e+00,-5.99999999999999911182e+00,NULL,NULL,NULL,'["6", null, null]','{}','');
INSERT INTO "examples" VALUES(50,19,0,NULL,'extreme',8,7,X'0000010200040506','Gh_GGC','7',7.0,-7.00000000000000088817e+00,-6.99999999999999911182e+00,NULL,NULL,NULL,'["7", null, null]','{}','');
INSERT INTO "examples" VALUES(51,20,0,NULL,'extreme',9,8,X'000001020300050607','HhE?GC@','8',8.0,-8.00000000000000177635e+00,-7.99999999999999911182e+00,NULL,NULL,NULL,'["8", null, null]','{}','');
CREATE TABLE guesses (
	id INTEGER NOT NULL, 
	run_id INTEGER NOT NULL, 
	record TEXT NOT NULL, 
	PRIMARY KEY (id), 
	FOREIGN KEY(run_id) REFERENCES runs (id)
);
INSERT INTO "guesses" VALUES(1,5,'{"question": "max trace", "family": "trees", "where": null, "h": "1", "status": "untested", "formula": "(n^2 + n + 2)/(2*(n + 1))", "claim": "trace <= (n^2 + n + 2)/(2*(n + 1))", "from_order": 4, "latex": "\\operatorname{tr} B \\leq \\frac{n^{2} + n + 2}{2 \\left(n + 1\\right)} \\qquad (n \\geq 4)", "graph": "star:n", "graph_orders": [4, 5, 6, 7, 8, 9], "unique": true, "fitted": [4, 5, 6, 7], "confirmed": [8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 32, 33, 34, 35, 36, 37, 38, 39, 40, 41, 42, 43, 44, 45, 46, 47, 48, 49], "recurrence": null, "exhausted": [4, 5, 6, 7, 8, 9], "hunted": [], "seconds": 0.0, "evaluations": 0, "refuted_by": null}');
INSERT INTO "guesses" VALUES(2,7,'{"question": "max 2*(n+1)*omega - a", "family": "connected", "where": null, "h": "1", "status": "untested", "formula": "0", "claim": "2*(n+1)*omega - a <= 0", "from_order": 3, "latex": "2 \\left(n + 1\\right) \\omega - a \\leq 0 \\qquad (n \\geq 3)", "graph": "star:n", "graph_orders": [3, 4, 5, 6], "unique": false, "fitted": [3], "confirmed": [4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 32, 33, 34, 35, 36, 37, 38, 39, 40, 41, 42, 43, 44, 45, 46], "recurrence": null, "exhausted": [3, 4, 5, 6], "hunted": [], "seconds": 0.0, "evaluations": 0, "refuted_by": null}');
INSERT INTO "guesses" VALUES(3,9,'{"question": "max min(diameter, 9) if n < 11 else 20", "family": "trees", "where": null, "h": "1", "status": "untested", "formula": "on(path(n), min(diameter, 9) if n < 11 else 20)", "claim": "(min(diameter, 9) if n < 11 else 20) <= on(path(n), min(diameter, 9) if n < 11 else 20)", "from_order": 4, "latex": "\\begin{cases} \\min\\left(\\mathrm{diameter}, 9\\right) & \\text{if } n < 11 \\\\ 20 & \\text{otherwise} \\end{cases} \\leq \\left. \\left(\\begin{cases} \\min\\left(\\mathrm{diameter}, 9\\right) & \\text{if } n < 11 \\\\ 20 & \\text{otherwise} \\end{cases}\\right) \\right|_{P_{n}} \\qquad (n \\geq 4)", "graph": "path:n", "graph_orders": [4, 5, 6, 7, 8, 9], "unique": true, "fitted": [8, 9], "confirmed": [4, 5, 6, 7], "recurrence": "v(n) = v(n-1) for n >= 12", "exhausted": [4, 5, 6, 7, 8, 9], "hunted": [], "seconds": 0.0, "evaluations": 0, "refuted_by": null}');
CREATE TABLE hunts (
	id INTEGER NOT NULL, 
	run_id INTEGER NOT NULL, 
	question_id INTEGER NOT NULL, 
	family TEXT NOT NULL, 
	orders TEXT NOT NULL, 
	seed TEXT NOT NULL, 
	seconds FLOAT NOT NULL, 
	evaluations INTEGER NOT NULL, 
	strategy TEXT, 
	found INTEGER NOT NULL, 
	PRIMARY KEY (id), 
	FOREIGN KEY(run_id) REFERENCES runs (id), 
	FOREIGN KEY(question_id) REFERENCES questions (id)
);
CREATE TABLE questions (
	id INTEGER NOT NULL, 
	fingerprint TEXT NOT NULL, 
	name TEXT NOT NULL, 
	goal TEXT NOT NULL, 
	formula TEXT NOT NULL, 
	hypothesis TEXT, 
	equality TEXT, 
	grouped_by TEXT, 
	h TEXT NOT NULL, 
	status TEXT, 
	PRIMARY KEY (id)
);
INSERT INTO "questions" VALUES(1,'6a7337886cd355a1b4b7707ef33bbdc12dc103fb430659ee21c42f78887fb287','omega <= 1/(n+1)','claim','omega <= 1/(n+1)','m>n',NULL,NULL,'1',NULL);
INSERT INTO "questions" VALUES(2,'fa94d24815b3cbb294b05aff30763a837fcb64a3ed541dfdadcfe259fc129333','min (n+1)*omega','min','(n+1)*omega',NULL,NULL,'diameter%2','1',NULL);
INSERT INTO "questions" VALUES(3,'2709f6e95f552ea094b2ad06b850708a187f4304075264ad37ec20fefd7e4a00','merris-connectivity','claim','a >= 2*(n+1)*omega','connected and n >= 2 and m>4',NULL,NULL,'1/2',NULL);
INSERT INTO "questions" VALUES(4,'e4be0d3aec3660e15e733ad53c2cbe4e4190f75245827aaa5ca5bcce009c0735','max trace','max','trace',NULL,NULL,NULL,'1',NULL);
INSERT INTO "questions" VALUES(5,'9eab58815309efee396e005afa3c2de5d033526c1bba11ba77bc2acc85400b52','max 2*(n+1)*omega - a','max','2*(n+1)*omega - a',NULL,NULL,NULL,'1',NULL);
INSERT INTO "questions" VALUES(6,'db4ea2d08d9ff63a9e9dad8917b548a860cf874980a5403ef1d980998b13cb71','max min(diameter, 9) if n < 11 else 20','max','min(diameter, 9) if n < 11 else 20',NULL,NULL,NULL,'1',NULL);
CREATE TABLE run_sweeps (
	run_id INTEGER NOT NULL, 
	sweep_id INTEGER NOT NULL, 
	PRIMARY KEY (run_id, sweep_id), 
	FOREIGN KEY(run_id) REFERENCES runs (id), 
	FOREIGN KEY(sweep_id) REFERENCES sweeps (id)
);
INSERT INTO "run_sweeps" VALUES(1,1);
INSERT INTO "run_sweeps" VALUES(2,2);
INSERT INTO "run_sweeps" VALUES(3,3);
INSERT INTO "run_sweeps" VALUES(3,4);
INSERT INTO "run_sweeps" VALUES(4,5);
INSERT INTO "run_sweeps" VALUES(4,6);
INSERT INTO "run_sweeps" VALUES(4,7);
INSERT INTO "run_sweeps" VALUES(4,8);
INSERT INTO "run_sweeps" VALUES(4,9);
INSERT INTO "run_sweeps" VALUES(4,10);
INSERT INTO "run_sweeps" VALUES(6,11);
INSERT INTO "run_sweeps" VALUES(6,12);
INSERT INTO "run_sweeps" VALUES(6,13);
INSERT INTO "run_sweeps" VALUES(6,14);
INSERT INTO "run_sweeps" VALUES(8,15);
INSERT INTO "run_sweeps" VALUES(8,16);
INSERT INTO "run_sweeps" VALUES(8,17);
INSERT INTO "run_sweeps" VALUES(8,18);
INSERT INTO "run_sweeps" VALUES(8,19);
INSERT INTO "run_sweeps" VALUES(8,20);
CREATE TABLE runs (
	id INTEGER NOT NULL, 
	uuid TEXT NOT NULL, 
	command TEXT NOT NULL, 
	versions TEXT NOT NULL, 
	started TEXT NOT NULL, 
	updated TEXT NOT NULL, 
	outcome TEXT NOT NULL, 
	PRIMARY KEY (id)
);
INSERT INTO "runs" VALUES(1,'ba097509e5db4416bc57ac16b91ce00e','searcher sweep connected 6 --claim ''omega <= 1/(n+1)'' --where ''m>n'' --keep 2 --shard 0/3 -j 1','{"searcher": "0.1.0", "python": "3.11.7", "flint": "0.9.0", "llvmlite": "0.50.0", "numpy": "2.4.6"}','2026-12-24T19:54:45+00:00','2026-12-24T19:54:46+00:00','finished');
INSERT INTO "runs" VALUES(2,'b599acdafbbd411b806e28aac2ce3dc9','searcher extremal trees 9 --min ''(n+1)*omega'' --by diameter%2 --shard 1/2 -j 1','{"searcher": "0.1.0", "python": "3.11.7", "flint": "0.9.0", "llvmlite": "0.50.0", "numpy": "2.4.6"}','2026-12-24T19:54:47+00:00','2026-12-24T19:54:47+00:00','finished');
INSERT INTO "runs" VALUES(3,'b22291c962eb4e13b82da208de9be93d','searcher.sweep(''connected'', range(4, 6))','{"searcher": "0.1.0", "python": "3.11.7", "flint": "0.9.0", "llvmlite": "0.50.0", "numpy": "2.4.6"}','2026-12-24T19:54:48+00:00','2026-12-24T19:54:48+00:00','finished');
INSERT INTO "runs" VALUES(4,'ad3d26a325fe425dbae97daa49be13ea','searcher.guess(''trees'', ''4..9'')','{"searcher": "0.1.0", "python": "3.11.7", "flint": "0.9.0", "llvmlite": "0.50.0", "numpy": "2.4.6"}','2026-12-24T19:54:48+00:00','2026-12-24T19:54:48+00:00','finished');
INSERT INTO "runs" VALUES(5,'66195ce6e5ae403abc67fa301dec1d17','searcher.guess(''trees'', ''4..9'')','{"searcher": "0.1.0", "python": "3.11.7", "flint": "0.9.0", "llvmlite": "0.50.0", "numpy": "2.4.6"}','2026-12-24T19:54:48+00:00','2026-12-24T19:54:48+00:00','untested: trace <= (n^2 + n + 2)/(2*(n + 1))');
INSERT INTO "runs" VALUES(6,'35b8107d3dbb405a98011f9607057394','searcher.guess(''connected'', ''3..6'')','{"searcher": "0.1.0", "python": "3.11.7", "flint": "0.9.0", "llvmlite": "0.50.0", "numpy": "2.4.6"}','2026-12-24T19:54:48+00:00','2026-12-24T19:54:48+00:00','finished');
INSERT INTO "runs" VALUES(7,'7b3a6e7ec4e64d5ca20f9b81d6a3a1da','searcher.guess(''connected'', ''3..6'')','{"searcher": "0.1.0", "python": "3.11.7", "flint": "0.9.0", "llvmlite": "0.50.0", "numpy": "2.4.6"}','2026-12-24T19:54:49+00:00','2026-12-24T19:54:49+00:00','untested: 2*(n+1)*omega - a <= 0');
INSERT INTO "runs" VALUES(8,'3aab5975bc524b60bf82d30cf1e71d4b','searcher.guess(''trees'', ''4..9'')','{"searcher": "0.1.0", "python": "3.11.7", "flint": "0.9.0", "llvmlite": "0.50.0", "numpy": "2.4.6"}','2026-12-24T19:54:49+00:00','2026-12-24T19:54:49+00:00','finished');
INSERT INTO "runs" VALUES(9,'c40206f3b7084e0e9be1b29ab1027c0d','searcher.guess(''trees'', ''4..9'')','{"searcher": "0.1.0", "python": "3.11.7", "flint": "0.9.0", "llvmlite": "0.50.0", "numpy": "2.4.6"}','2026-12-24T19:54:49+00:00','2026-12-24T19:54:49+00:00','untested: (min(diameter, 9) if n < 11 else 20) <= on(path(n), min(diameter, 9) if n < 11 else 20)');
CREATE TABLE shards (
	sweep_id INTEGER NOT NULL, 
	shard INTEGER NOT NULL, 
	graphs INTEGER NOT NULL, 
	skipped INTEGER NOT NULL, 
	held INTEGER NOT NULL, 
	equal INTEGER NOT NULL, 
	violated INTEGER NOT NULL, 
	undefined INTEGER NOT NULL, 
	undecided INTEGER NOT NULL, 
	mismatched INTEGER NOT NULL, 
	by_integers INTEGER NOT NULL, 
	by_exact INTEGER NOT NULL, 
	seconds FLOAT NOT NULL, 
	graph_limit FLOAT, 
	by_edges TEXT, 
	method INTEGER, 
	PRIMARY KEY (sweep_id, shard), 
	FOREIGN KEY(sweep_id) REFERENCES sweeps (id)
);
INSERT INTO "shards" VALUES(1,0,32,0,32,1,0,0,0,0,0,32,6.62129415999970660777e-01,NULL,'{"7":9,"8":10,"9":6,"10":2,"11":1,"12":1,"13":1,"14":1,"15":1}',2);
INSERT INTO "shards" VALUES(2,1,22,0,22,0,0,0,0,0,0,22,1.14857740000047670037e-01,NULL,NULL,2);
INSERT INTO "shards" VALUES(3,0,3,3,0,0,0,0,0,0,0,3,6.04197699999531323555e-03,NULL,'{"3":2,"4":1}',2);
INSERT INTO "shards" VALUES(4,0,5,0,5,0,0,0,0,0,0,5,5.08891599997696175705e-03,NULL,'{"5":3,"6":2}',2);
INSERT INTO "shards" VALUES(5,0,2,0,2,0,0,0,0,0,0,2,3.19316000002345390385e-03,NULL,NULL,2);
INSERT INTO "shards" VALUES(6,0,3,0,3,0,0,0,0,0,0,3,1.15883800003757642116e-03,NULL,NULL,2);
INSERT INTO "shards" VALUES(7,0,6,0,6,0,0,0,0,0,0,6,1.19498100002601859159e-03,NULL,NULL,2);
INSERT INTO "shards" VALUES(8,0,11,0,11,0,0,0,0,0,0,11,1.61054000000149244442e-03,NULL,NULL,2);
INSERT INTO "shards" VALUES(9,0,23,0,23,0,0,0,0,0,0,23,2.6382419999890771578e-03,NULL,NULL,2);
INSERT INTO "shards" VALUES(10,0,47,0,47,0,0,0,0,0,0,47,4.59700300007170881144e-03,NULL,NULL,2);
INSERT INTO "shards" VALUES(11,0,2,0,2,0,0,0,0,0,0,2,2.06845299999258713796e-03,NULL,'{"2":1,"3":1}',2);
INSERT INTO "shards" VALUES(12,0,6,0,6,0,0,0,0,0,0,6,3.48988300004293705569e-03,NULL,'{"3":2,"4":2,"5":1,"6":1}',2);
INSERT INTO "shards" VALUES(13,0,21,0,21,0,0,0,0,0,0,21,7.8771930000129941618e-03,NULL,'{"4":3,"5":5,"6":5,"7":4,"8":2,"9":1,"10":1}',2);
INSERT INTO "shards" VALUES(14,0,112,0,112,0,0,0,0,0,0,112,2.85789630000863326131e-02,NULL,'{"5":6,"6":13,"7":19,"8":22,"9":20,"10":14,"11":9,"12":5,"13":2,"14":1,"15":1}',2);
INSERT INTO "shards" VALUES(15,0,2,0,2,0,0,0,0,0,0,2,1.68493199998920317739e-03,NULL,NULL,2);
INSERT INTO "shards" VALUES(16,0,3,0,3,0,0,0,0,0,0,3,1.33081399997081462061e-03,NULL,NULL,2);
INSERT INTO "shards" VALUES(17,0,6,0,6,0,0,0,0,0,0,6,2.05512399998042383231e-03,NULL,NULL,2);
INSERT INTO "shards" VALUES(18,0,11,0,11,0,0,0,0,0,0,11,1.61852299993370252195e-03,NULL,NULL,2);
INSERT INTO "shards" VALUES(19,0,23,0,23,0,0,0,0,0,0,23,3.6130959999809419969e-03,NULL,NULL,2);
INSERT INTO "shards" VALUES(20,0,47,0,47,0,0,0,0,0,0,47,6.05643800008692778646e-03,NULL,NULL,2);
CREATE TABLE sweeps (
	id INTEGER NOT NULL, 
	question_id INTEGER NOT NULL, 
	family TEXT NOT NULL, 
	n INTEGER NOT NULL, 
	generator TEXT NOT NULL, 
	keep INTEGER NOT NULL, 
	top INTEGER NOT NULL, 
	shards INTEGER, 
	parts INTEGER, 
	expected TEXT, 
	bad_lines INTEGER DEFAULT '0' NOT NULL, 
	expected_by_edges TEXT, 
	miscount TEXT, 
	listed TEXT, 
	family_size TEXT, 
	PRIMARY KEY (id), 
	FOREIGN KEY(question_id) REFERENCES questions (id)
);
INSERT INTO "sweeps" VALUES(1,1,'connected',6,'searcher graphs 1, listing connected edges=7..15',2,10,3,3,'93',0,'{"7":19,"8":22,"9":20,"10":14,"11":9,"12":5,"13":2,"14":1,"15":1}',NULL,'connected edges=7..15','112');
INSERT INTO "sweeps" VALUES(2,2,'trees',9,'searcher trees 1',10000,1,2,2,'47',0,NULL,NULL,NULL,NULL);
INSERT INTO "sweeps" VALUES(3,3,'connected max-degree=3',4,'searcher graphs 1',2,10,2,2,'6',0,'{"3":2,"4":2,"5":1,"6":1}',NULL,NULL,NULL);
INSERT INTO "sweeps" VALUES(4,3,'connected max-degree=3',5,'searcher graphs 1',2,10,2,2,NULL,0,NULL,NULL,NULL,NULL);
INSERT INTO "sweeps" VALUES(5,4,'trees',4,'searcher trees 1',200,1,1,NULL,'2',0,NULL,NULL,NULL,NULL);
INSERT INTO "sweeps" VALUES(6,4,'trees',5,'searcher trees 1',200,1,1,NULL,'3',0,NULL,NULL,NULL,NULL);
INSERT INTO "sweeps" VALUES(7,4,'trees',6,'searcher trees 1',200,1,1,NULL,'6',0,NULL,NULL,NULL,NULL);
INSERT INTO "sweeps" VALUES(8,4,'trees',7,'searcher trees 1',200,1,1,NULL,'11',0,NULL,NULL,NULL,NULL);
INSERT INTO "sweeps" VALUES(9,4,'trees',8,'searcher trees 1',200,1,1,NULL,'23',0,NULL,NULL,NULL,NULL);
INSERT INTO "sweeps" VALUES(10,4,'trees',9,'searcher trees 1',200,1,1,NULL,'47',0,NULL,NULL,NULL,NULL);
INSERT INTO "sweeps" VALUES(11,5,'connected',3,'searcher graphs 1',200,1,1,NULL,'2',0,'{"2":1,"3":1}',NULL,NULL,NULL);
INSERT INTO "sweeps" VALUES(12,5,'connected',4,'searcher graphs 1',200,1,1,NULL,'6',0,'{"3":2,"4":2,"5":1,"6":1}',NULL,NULL,NULL);
INSERT INTO "sweeps" VALUES(13,5,'connected',5,'searcher graphs 1',200,1,1,NULL,'21',0,'{"4":3,"5":5,"6":5,"7":4,"8":2,"9":1,"10":1}',NULL,NULL,NULL);
INSERT INTO "sweeps" VALUES(14,5,'connected',6,'searcher graphs 1',200,1,1,NULL,'112',0,'{"5":6,"6":13,"7":19,"8":22,"9":20,"10":14,"11":9,"12":5,"13":2,"14":1,"15":1}',NULL,NULL,NULL);
INSERT INTO "sweeps" VALUES(15,6,'trees',4,'searcher trees 1',200,1,1,NULL,'2',0,NULL,NULL,NULL,NULL);
INSERT INTO "sweeps" VALUES(16,6,'trees',5,'searcher trees 1',200,1,1,NULL,'3',0,NULL,NULL,NULL,NULL);
INSERT INTO "sweeps" VALUES(17,6,'trees',6,'searcher trees 1',200,1,1,NULL,'6',0,NULL,NULL,NULL,NULL);
INSERT INTO "sweeps" VALUES(18,6,'trees',7,'searcher trees 1',200,1,1,NULL,'11',0,NULL,NULL,NULL,NULL);
INSERT INTO "sweeps" VALUES(19,6,'trees',8,'searcher trees 1',200,1,1,NULL,'23',0,NULL,NULL,NULL,NULL);
INSERT INTO "sweeps" VALUES(20,6,'trees',9,'searcher trees 1',200,1,1,NULL,'47',0,NULL,NULL,NULL,NULL);
CREATE UNIQUE INDEX questions_by_fingerprint ON questions (fingerprint, name);
CREATE UNIQUE INDEX runs_by_uuid ON runs (uuid);
CREATE INDEX sweeps_by_question ON sweeps (question_id, n);
CREATE INDEX examples_by_hunt ON examples (hunt_id) WHERE hunt_id IS NOT NULL;
CREATE INDEX examples_by_sweep ON examples (sweep_id, kind);
CREATE VIEW results AS 
        SELECT q.name AS conjecture, s.family, s.n, q.h, coalesce(sum(d.graphs), 0) + CASE WHEN s.listed IS NOT NULL AND coalesce(count(d.shard) = s.shards AND s.miscount IS NULL AND
    (s.expected IS NULL OR CAST(sum(d.graphs) AS TEXT) = s.expected), 0) THEN s.family_size - sum(d.graphs) ELSE 0 END AS graphs, coalesce(sum(d.skipped), 0) + CASE WHEN s.listed IS NOT NULL AND coalesce(count(d.shard) = s.shards AND s.miscount IS NULL AND
    (s.expected IS NULL OR CAST(sum(d.graphs) AS TEXT) = s.expected), 0) THEN s.family_size - sum(d.graphs) ELSE 0 END AS skipped, coalesce(sum(d.held), 0) AS held, coalesce(sum(d.equal), 0) AS equal, coalesce(sum(d.violated), 0) AS violated, coalesce(sum(d.undefined), 0) AS undefined, coalesce(sum(d.undecided), 0) AS undecided, coalesce(sum(d.mismatched), 0) AS mismatched, coalesce(sum(d.by_integers), 0) AS by_integers, coalesce(sum(d.by_exact), 0) AS by_exact,
               coalesce(count(d.shard) = s.shards AND s.miscount IS NULL AND
    (s.expected IS NULL OR CAST(sum(d.graphs) AS TEXT) = s.expected), 0) AS complete,
               count(d.shard) AS shards_done, s.shards, s.parts, s.expected, s.bad_lines,
               coalesce(sum(d.seconds), 0) AS seconds, q.goal, q.formula, q.hypothesis, q.equality, q.grouped_by,
               q.status, s.generator, s.keep, s.top, s.question_id, s.id AS sweep_id, s.miscount,
               count(d.shard) - count(d.method) AS early_shards,
               s.listed, s.family_size, coalesce(sum(d.graphs), 0) AS graphs_listed
        FROM sweeps s JOIN questions q ON q.id = s.question_id LEFT JOIN shards d ON d.sweep_id = s.id
        GROUP BY s.question_id, s.n, s.id;
CREATE VIEW counterexamples AS 
        SELECT q.name AS conjecture, q.h, coalesce(s.family, t.family) AS family, e.n, e.m, e.graph6,
               e.value AS slack, e.approximately, e.larger, e.smaller, e.group_value, e.reason,
               q.formula, q.hypothesis, e.sweep_id, e.hunt_id
        FROM examples e LEFT JOIN sweeps s ON s.id = e.sweep_id LEFT JOIN hunts t ON t.id = e.hunt_id
        JOIN questions q ON q.id = coalesce(s.question_id, t.question_id)
        WHERE e.kind = 'counterexample' ORDER BY q.name, e.n, e.low, e.m, e.sort_key;
CREATE VIEW equality_cases AS 
        SELECT q.name AS conjecture, q.h, coalesce(s.family, t.family) AS family, e.n, e.m, e.graph6,
               e.value AS slack, e.approximately, e.larger, e.smaller, e.group_value, e.reason,
               q.formula, q.hypothesis, e.sweep_id, e.hunt_id
        FROM examples e LEFT JOIN sweeps s ON s.id = e.sweep_id LEFT JOIN hunts t ON t.id = e.hunt_id
        JOIN questions q ON q.id = coalesce(s.question_id, t.question_id)
        WHERE e.kind = 'equality' ORDER BY q.name, e.n, e.low, e.m, e.sort_key;
CREATE VIEW tightest_graphs AS 
        SELECT q.name AS conjecture, q.h, coalesce(s.family, t.family) AS family, e.n, e.m, e.graph6,
               e.value AS slack, e.approximately, e.larger, e.smaller, e.group_value, e.reason,
               q.formula, q.hypothesis, e.sweep_id, e.hunt_id
        FROM examples e LEFT JOIN sweeps s ON s.id = e.sweep_id LEFT JOIN hunts t ON t.id = e.hunt_id
        JOIN questions q ON q.id = coalesce(s.question_id, t.question_id)
        WHERE e.kind = 'tightest' ORDER BY q.name, e.n, e.low, e.m, e.sort_key;
CREATE VIEW undecided_graphs AS 
        SELECT q.name AS conjecture, q.h, coalesce(s.family, t.family) AS family, e.n, e.m, e.graph6,
               e.value AS slack, e.approximately, e.larger, e.smaller, e.group_value, e.reason,
               q.formula, q.hypothesis, e.sweep_id, e.hunt_id
        FROM examples e LEFT JOIN sweeps s ON s.id = e.sweep_id LEFT JOIN hunts t ON t.id = e.hunt_id
        JOIN questions q ON q.id = coalesce(s.question_id, t.question_id)
        WHERE e.kind = 'undecided' ORDER BY q.name, e.n, e.low, e.m, e.sort_key;
CREATE VIEW extremal_graphs AS 
        SELECT q.name AS conjecture, q.h, coalesce(s.family, t.family) AS family, e.n, e.m, e.graph6,
               e.value AS value, e.approximately, e.larger, e.smaller, e.group_value, e.reason,
               q.formula, q.hypothesis, e.sweep_id, e.hunt_id
        FROM examples e LEFT JOIN sweeps s ON s.id = e.sweep_id LEFT JOIN hunts t ON t.id = e.hunt_id
        JOIN questions q ON q.id = coalesce(s.question_id, t.question_id)
        WHERE e.kind = 'extreme' ORDER BY q.name, e.n, e.low, e.m, e.sort_key;
COMMIT;
