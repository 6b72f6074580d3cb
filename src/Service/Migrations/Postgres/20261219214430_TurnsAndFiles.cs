using System;
using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace Likewise.Service.Migrations.Postgres
{
    /// <inheritdoc />
    internal partial class TurnsAndFiles : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.AddColumn<bool>(
                name: "IsLong",
                table: "Steps",
                type: "boolean",
                nullable: false,
                defaultValue: false);

            migrationBuilder.AddColumn<long>(
                name: "Turn",
                table: "Steps",
                type: "bigint",
                nullable: false,
                defaultValue: 0L);

            migrationBuilder.AddColumn<DateTime>(
                name: "CancelAt",
                table: "Jobs",
                type: "timestamp with time zone",
                nullable: true);

            migrationBuilder.AddColumn<bool>(
                name: "IsUnchecked",
                table: "Jobs",
                type: "boolean",
                nullable: false,
                defaultValue: false);

            migrationBuilder.AddColumn<string>(
                name: "Metadata",
                table: "Jobs",
                type: "text",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "Warnings",
                table: "Jobs",
                type: "text",
                nullable: true);

            migrationBuilder.CreateTable(
                name: "Files",
                columns: table => new
                {
                    Id = table.Column<string>(type: "text", nullable: false),
                    Owner = table.Column<string>(type: "text", nullable: false),
                    File = table.Column<string>(type: "text", nullable: false),
                    Size = table.Column<long>(type: "bigint", nullable: false),
                    CreatedAt = table.Column<DateTime>(type: "timestamp with time zone", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_Files", x => x.Id);
                });

            migrationBuilder.CreateIndex(
                name: "IX_Steps_State_IsLong_Turn",
                table: "Steps",
                columns: new[] { "State", "IsLong", "Turn" });

            migrationBuilder.CreateIndex(
                name: "IX_Jobs_CancelAt",
                table: "Jobs",
                column: "CancelAt");

            migrationBuilder.CreateIndex(
                name: "IX_Files_CreatedAt",
                table: "Files",
                column: "CreatedAt");

            migrationBuilder.CreateIndex(
                name: "IX_Files_Owner_Id",
                table: "Files",
                columns: new[] { "Owner", "Id" });

            // Unfinished steps get their lane, and each key's take one round after another.
            migrationBuilder.Sql(
                """
                UPDATE "Steps" SET "IsLong" = ranked."IsLong", "Turn" = 2 * ranked."Round"
                FROM (
                  SELECT step."JobId", step."Index", job."IsLong",
                    ROW_NUMBER() OVER (PARTITION BY job."Owner", job."IsLong" ORDER BY step."JobId", step."Index") AS "Round"
                  FROM "Steps" AS step JOIN "Jobs" AS job ON job."Id" = step."JobId"
                  WHERE step."State" < 3) AS ranked
                WHERE "Steps"."JobId" = ranked."JobId" AND "Steps"."Index" = ranked."Index";
                """);
        }

        /// <inheritdoc />
        protected override void Down(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.DropTable(
                name: "Files");

            migrationBuilder.DropIndex(
                name: "IX_Steps_State_IsLong_Turn",
                table: "Steps");

            migrationBuilder.DropIndex(
                name: "IX_Jobs_CancelAt",
                table: "Jobs");

            migrationBuilder.DropColumn(
                name: "IsLong",
                table: "Steps");

            migrationBuilder.DropColumn(
                name: "Turn",
                table: "Steps");

            migrationBuilder.DropColumn(
                name: "CancelAt",
                table: "Jobs");

            migrationBuilder.DropColumn(
                name: "IsUnchecked",
                table: "Jobs");

            migrationBuilder.DropColumn(
                name: "Metadata",
                table: "Jobs");

            migrationBuilder.DropColumn(
                name: "Warnings",
                table: "Jobs");
        }
    }
}
